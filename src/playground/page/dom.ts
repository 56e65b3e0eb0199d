import { printable } from '../../support/show.js';

type Content = string | Node | undefined | false;

/** Laying out megabytes of a contract's text would freeze the page. */
const MAX_TEXT = 20_000;

export const byId = <Kind extends HTMLElement = HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

/**
 * `element('p.note', text)`. Strings become text nodes, never markup, and marks that would reorder the text around
 * them are spelt out.
 */
export function element(selector: string, ...content: Content[]): HTMLElement {
  const [tag, ...classes] = selector.split('.');
  const made = document.createElement(tag!);
  made.classList.add(...classes);
  return fill(made, content);
}

export function fill(parent: HTMLElement, content: readonly Content[]): HTMLElement {
  const shown = content.filter((item) => item !== undefined && item !== false);
  parent.replaceChildren(...shown.map((item) => (typeof item === 'string' ? safe(item) : item)));
  return parent;
}

function safe(text: string): string {
  return (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text).replace(/[^\n]+/g, printable);
}

export function button(selector: string, onClick: () => unknown, ...content: Content[]): HTMLElement {
  const made = element(`button${selector}`, ...content);
  made.setAttribute('type', 'button');
  made.addEventListener('click', onClick);
  return made;
}

/** Keeps the choice if it is still among the values. */
export function setOptions(select: HTMLSelectElement, values: readonly string[], label = printable): void {
  const chosen = select.value;
  select.replaceChildren();
  for (const value of values) select.append(new Option(label(value), value));
  if (values.includes(chosen)) select.value = chosen;
}
