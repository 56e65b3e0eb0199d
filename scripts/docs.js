// Writes the pages of the manual that are generated. Run it with `npm run docs`.
import { writeFileSync } from 'node:fs';
import { hostFunctionsPage } from './host-functions-page.js';

writeFileSync(new URL('../docs/host-functions.md', import.meta.url), hostFunctionsPage());
