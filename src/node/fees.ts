import './crypto/install.js';

export * from '../fees/index.js';
