import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

const FENCED = /^( *)(`{3,}|~{3,})(.*)\n([^]*?)^\1\2$/gm;

export const readText = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

export function blocksOf(page) {
  return Array.from(page.matchAll(FENCED), ({ 1: indent, 3: language, 4: body, index }) => ({
    language,
    text: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    line: page.slice(0, index).split('\n').length,
  }));
}

/** Those within the repository, as `[path, anchor]`. */
export function linksOf(page) {
  const links = page.replace(FENCED, '').matchAll(/\]\((?!https?:)([^)]+)\)/g);
  return Array.from(links, ([, target]) => target.split('#'));
}

/** As GitHub makes them from headings. */
export function anchorsOf(page) {
  const slugs = Array.from(page.replace(FENCED, '').matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

/** `...` stands for any text within a line, or on a line of its own for any lines. */
export function shows(shown, output) {
  const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const lines = shown.match(/.*\n/g) ?? [];
  const parts = lines.map((line) => (line === '...\n' ? '(?:.*\n)*' : line.split('...').map(escaped).join('.*')));
  return new RegExp(`^${parts.join('')}$`).test(output);
}

export function assertShows(shown, output) {
  if (!shows(shown, output)) assert.equal(output, shown, 'The real output is not what the page shows');
}

/** Each command of a `console` block, with the output shown under it; or of an `sh` block, which shows none. */
export function commandsOf({ language, text }) {
  const joined = text.replace(/ *\\\n */g, ' ');
  const withoutComment = (line) => line.replace(/(^|\s+)# .*/, '').trim();
  if (language === 'sh') {
    const lines = joined.split('\n').map(withoutComment).filter(Boolean);
    return lines.map((command) => ({ command, shown: undefined }));
  }
  assert.match(joined, /^\$ /, 'A console block begins with a command');
  return Array.from(joined.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm), ([, line, shown]) => ({
    command: withoutComment(line),
    shown,
  }));
}

/** Splits a command as a shell would, and refuses what would need a real one. */
export function wordsOf(command, variables = {}) {
  const expand = (text) => text.replace(/\$(\w+)/g, (_, name) => variables[name] ?? assert.fail(`$${name} is not set`));
  const words = command.match(/(?:'[^']*'|"[^"]*"|\S)+/g);
  return words.map((word) =>
    word.replace(/'([^']*)'|"([^"]*)"|.[^'"]*/g, (bare, literal, quoted) => {
      if (literal === undefined && quoted === undefined)
        assert.doesNotMatch(bare, /['"|&;<>()*?`\\{}]/, `${word} needs a shell`);
      return literal ?? expand(quoted ?? bare);
    }),
  );
}
