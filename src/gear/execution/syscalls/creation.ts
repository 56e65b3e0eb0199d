import { syscall } from '../syscall.js';

export const creationSyscalls = [
  syscall({
    name: 'gr_create_program',
    params: ['code: codeAndValue', 'salt: payload', 'payload: payload', 'delay: blocks'],
    writes: 'messageAndActorId',
    fallible: true,
    weight: 'grCreateProgram',
    perByte: ['grCreateProgramSaltPerByte', 'grCreateProgramPayloadPerByte'],
    run: ({ execution }, { id, value }, salt, payload, delay) =>
      execution.createProgram(id, salt, payload, { value, delay }),
  }),
  syscall({
    name: 'gr_create_program_wgas',
    params: ['code: codeAndValue', 'salt: payload', 'payload: payload', 'gasLimit: gas', 'delay: blocks'],
    writes: 'messageAndActorId',
    fallible: true,
    weight: 'grCreateProgramWgas',
    perByte: ['grCreateProgramWgasSaltPerByte', 'grCreateProgramWgasPayloadPerByte'],
    run: ({ execution }, { id, value }, salt, payload, gasLimit, delay) =>
      execution.createProgram(id, salt, payload, { value, delay, gasLimit }),
  }),
];
