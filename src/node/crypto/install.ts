// Imported for its effect, by each entry point that runs on Node.
import { setDefaultCryptography } from '../../crypto/backend.js';
import { setSynchronousLoader } from '../../crypto/on-demand.js';
import { requireCurve } from '../require-curve.js';
import { nodeCryptography } from './backends.js';

setSynchronousLoader(requireCurve);
setDefaultCryptography(nodeCryptography);
