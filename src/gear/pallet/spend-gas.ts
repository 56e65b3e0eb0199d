import type { Run } from '../chain/run.js';
import type { ActorId, MessageId, ReservationId } from '../ids.js';
import { PalletError } from './pallet-error.js';

export function spendGas(run: Run, id: MessageId | ReservationId, amount: number, to: ActorId | undefined): void {
  const { gas, bank, delayed, programs } = run.state;
  if (amount === 0) return;
  if (!gas.has(id)) throw new PalletError('NoMessageTree', `no message or reservation with the id ${id} holds gas`);
  // A message on its way to a mailbox must still be able to enter it.
  const kept = delayed.get(id)?.toMailbox ? run.schedule.rentWeights.mailboxThreshold : 0;
  const spare = gas.limitOf(id) - kept;
  if (amount > spare) throw new PalletError('InsufficientBalance', `${id} can spend ${spare} gas, not ${amount}`);

  gas.spend(id, amount);
  if (to === undefined) bank.collectFee(amount);
  else bank.refundGas(to, amount);

  // A program goes by its own record of what a reservation can pay for.
  for (const program of programs.values()) {
    if (program.status !== 'active') continue;
    const reservation = program.reservations.get(id);
    if (reservation) program.reservations.set(id, { ...reservation, amount: reservation.amount - amount });
  }
}
