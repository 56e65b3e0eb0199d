/*
 * The memory that Gear programs take turns in:
 *
 *     0          the slots of the host port
 *     STATES     a `PageState` for each 16 KiB page
 *     FLAGS      the same for each granule of 128 bytes, lowered to that of the two granules after it
 *     BASE       the program's address 0
 *
 * An access looks at one flag, that of its address's granule plus its offset's. Rounding both down loses less than two
 * granules, so a high enough flag proves that every byte is in bounds and paid for. Otherwise the states decide.
 * Both tables cover every address that an instruction can form, and untouched parts of them take no memory.
 */
import { Slot } from '../../metering/fast/layout.js';
import { PAGE_SIZE } from '../../wasm/module.js';
import { GEAR_PAGE_SIZE } from './host.js';

export const PAGE_SHIFT = Math.log2(GEAR_PAGE_SIZE);
export const GRANULE_SHIFT = 7;
export const GRANULE_SIZE = 1 << GRANULE_SHIFT;
export const GRANULES_PER_PAGE = GEAR_PAGE_SIZE >> GRANULE_SHIFT;
/** How many granules after its own a flag also stands for. */
export const FLAG_REACH = 2;

/** Gear's largest memory. A larger offset is as surely out of bounds as this one. */
export const MAX_OFFSET = 2 ** 31;

const ADDRESS_RANGE = 2 ** 32 + MAX_OFFSET + GEAR_PAGE_SIZE;

export const STATES = Slot.Marks;
export const FLAGS = STATES + ADDRESS_RANGE / GEAR_PAGE_SIZE;
export const BASE_PAGES = Math.ceil((FLAGS + ADDRESS_RANGE / GRANULE_SIZE) / PAGE_SIZE);
export const BASE = BASE_PAGES * PAGE_SIZE;

/** In place of an import's position: an access needs a page's state raised. */
export const PAGE_FAULT = -1;
/** The slots that a page fault's four arguments leave free. */
export const PARKING = Slot.Arguments + 4 * 8;
