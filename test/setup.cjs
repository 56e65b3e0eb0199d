// Mocha requires a test file where it can and imports it otherwise, and under tsx each way has its own copy of src/.
require('../src/node/crypto/install.ts');

exports.mochaGlobalSetup = () => import('../src/node/crypto/install.ts');
