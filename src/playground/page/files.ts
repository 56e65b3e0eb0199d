import type { NamedFile } from '../protocol.js';

/** Four times what NEAR allows a contract, so that a near miss gets the chain's own refusal. */
const LIMIT_IN_MIB = 16;

export async function readFile(file: File): Promise<NamedFile> {
  const { name, size } = file;
  if (size > LIMIT_IN_MIB * 2 ** 20) {
    const sizes = `it has ${(size / 2 ** 20).toFixed(1)} MiB, and the playground reads up to ${LIMIT_IN_MIB}`;
    throw new Error(`${name} is too large: ${sizes}. If it is a debug build, use the release build.`);
  }
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error(`${name} cannot be read. It may be a folder, or have been moved.`);
  });
  return { name, bytes: new Uint8Array(buffer) };
}

export async function fetchExample(name: string): Promise<NamedFile> {
  const response = await fetch(new URL(`examples/${name}`, import.meta.url)).catch(() => undefined);
  if (!response?.ok) throw new Error(`${name} cannot be loaded. Is the playground's server still running?`);
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
}

export function onChoice(input: HTMLInputElement, use: (files: File[]) => void): void {
  input.addEventListener('change', () => {
    const files = [...input.files!];
    // Otherwise the same file, built again, would not count as a choice.
    input.value = '';
    if (files.length > 0) use(files);
  });
}

export function onDrop(use: (files: File[]) => void): void {
  const mark = (isOver: boolean): boolean => document.body.classList.toggle('dropping', isOver);
  addEventListener('dragover', (event) => {
    if (mark(event.dataTransfer!.types.includes('Files'))) event.preventDefault();
  });
  addEventListener('dragleave', () => mark(false));
  addEventListener('drop', (event) => {
    mark(false);
    if (event.dataTransfer!.files.length === 0) return;
    event.preventDefault();
    use([...event.dataTransfer!.files]);
  });
}
