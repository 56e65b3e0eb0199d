export { ChainError, type ChainErrorKind } from './chain/chain-error.js';
export { Chain, type BlockOptions, type ChainOptions, type MessageOptions, type ProgramStatus } from './chain/chain.js';
export type { CalculatedReply } from './chain/queries.js';
export type { BlockResult, ChainMessage, MessageResult, MessageStatus } from './chain/results.js';
export { Code, CodeError, type CodeCheck, type CodeErrorKind, type CodeOptions, type GasRules } from './code/code.js';
export type { ActorId, CodeId, MessageId } from './ids.js';
export { ReplyCode } from './messages.js';
export { defaultSchedule, type GearSchedule } from './schedule.js';
