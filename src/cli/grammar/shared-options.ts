export const SCHEDULE_OPTION = [
  '--schedule <FILE>',
  "use the fees and limits in FILE: a node's runtime config, or overrides",
] as const;

export const PLAIN_OPTION = ['--plain', 'run on the plain path, which is slower and gives the same outcome'] as const;
