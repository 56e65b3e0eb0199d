// scripts/build.js writes bundle.js beside this file.

/** main.ts with its libraries, as one script. */
export const script: string;
/** The notices of those libraries. */
export const licences: string;
