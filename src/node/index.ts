import './crypto/install.js';

export * from '../index.js';
export { fastCryptography } from './crypto/backends.js';
