import './crypto/install.js';

export * from '../chain/index.js';
