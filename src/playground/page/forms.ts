// The two forms. A field's name is that of the step's member.
import type { GearStep, NearStep, Overview } from '../protocol.js';
import { byId, setOptions } from './dom.js';

type FormStep = NearStep | GearStep;

export const forms = { near: byId<HTMLFormElement>('near'), gear: byId<HTMLFormElement>('gear') };
const [account, method] = [byId<HTMLSelectElement>('account'), byId<HTMLSelectElement>('method')];

let contracts: Overview['contracts'] = [];

export function readForm(form: HTMLFormElement, kind: string): FormStep {
  const fields = [...form.querySelectorAll<HTMLInputElement>('[name]')].map(({ name, value }) => [name, value]);
  return { ...Object.fromEntries(fields), kind };
}

/** Returns the button that sends it. */
export function writeForm(step: FormStep): HTMLElement {
  const form = 'method' in step ? forms.near : forms.gear;
  if ('method' in step) {
    account.value = step.account;
    listMethods();
  }
  for (const field of form.querySelectorAll<HTMLInputElement>('[name]'))
    field.value = step[field.name as keyof FormStep];
  return emphasise(form, form.querySelector(`button[value=${step.kind}]`)!);
}

function emphasise(form: HTMLFormElement, chosen: HTMLElement): HTMLElement {
  for (const each of form.querySelectorAll('button')) each.classList.toggle('primary', each === chosen);
  return chosen;
}

export function offerContracts(offered: Overview['contracts']): void {
  contracts = offered;
  setOptions(
    account,
    contracts.map(({ name }) => name),
  );
  listMethods();
}

function listMethods(): void {
  setOptions(method, contracts.find(({ name }) => name === account.value)?.methods ?? []);
}

account.addEventListener('change', listMethods);
// A ready-made view makes View the main button, until the method changes.
for (const [target, event] of [
  [account, 'change'],
  [method, 'change'],
  [forms.near, 'reset'],
] as const)
  target.addEventListener(event, () => emphasise(forms.near, forms.near.querySelector('button')!));
