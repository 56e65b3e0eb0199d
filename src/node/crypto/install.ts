// Imported for its effect, by each entry point that runs on Node.
import { createRequire } from 'node:module';
import { setDefaultCryptography } from '../../crypto/backend.js';
import { setSynchronousLoader } from '../../crypto/on-demand.js';
import { nodeCryptography } from './backends.js';

setSynchronousLoader((part) => createRequire(import.meta.url)(`../../crypto/noble/${part}.js`));
setDefaultCryptography(nodeCryptography);
