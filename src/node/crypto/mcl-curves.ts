import { altBn128Over } from '../../crypto/alt-bn128.js';
import { bls12381Over } from '../../crypto/bls12381.js';
import type { AltBn128, Bls12381 } from '../../crypto/cryptography.js';
import type { Group, PairingCurve } from '../../crypto/pairing-curve.js';
import { FP_STRUCT, FR_STRUCT, Mcl } from './mcl.js';

/** A copy of mcl's struct: x, y and z. */
type Point = Uint8Array;

interface MclGroup extends Group<Point> {
  isInfinity(point: Point): boolean;
  mapTo(element: Uint8Array): Point;
  /** Lays out at most `BATCH` points as an array. */
  writeAll(points: Point[]): number;
}

const BN_SNARK1 = 4;
const BLS12_381 = 5;
const MAP_AS_RFC_9380 = 5;

/** Longer lists are taken this many at a time, so that the scratch space is fixed. */
const BATCH = 256;

export async function mclAltBn128(): Promise<AltBn128> {
  return altBn128Over(mclCurve(await Mcl.create(BN_SNARK1)));
}

export async function mclBls12381(): Promise<Bls12381> {
  const mcl = await Mcl.create(BLS12_381);
  mcl.function('_setMapToMode')(MAP_AS_RFC_9380);
  const curve = mclCurve(mcl);
  return bls12381Over({ ...curve, mapToG1: curve.g1.mapTo, mapToG2: curve.g2.mapTo });
}

function mclCurve(mcl: Mcl): PairingCurve<Point, Point> & Record<'g1' | 'g2', MclGroup> {
  const [g1, g2] = [mclGroup(mcl, 1), mclGroup(mcl, 2)];
  const [product, factor] = [mcl.reserve(12 * FP_STRUCT), mcl.reserve(12 * FP_STRUCT)];
  const millerLoops = mcl.function('_millerLoopVec');
  const finalExponentiation = mcl.function('_finalExp');
  const [setInteger, multiply, isOne] = [mcl.function('GT_setInt32'), mcl.function('GT_mul'), mcl.function('GT_isOne')];
  return {
    g1,
    g2,
    pairsToOne(pairs) {
      const finite = pairs.filter(([left, right]) => !g1.isInfinity(left) && !g2.isInfinity(right));
      if (finite.length === 0) return true;
      setInteger(product, 1);
      for (let start = 0; start < finite.length; start += BATCH) {
        const batch = finite.slice(start, start + BATCH);
        const [lefts, rights] = [batch.map(([left]) => left), batch.map(([, right]) => right)];
        millerLoops(factor, g1.writeAll(lefts), g2.writeAll(rights), batch.length);
        multiply(product, product, factor);
      }
      finalExponentiation(product, product);
      return isOne(product) === 1;
    },
  };
}

/** G1, over a field of degree 1, or G2, over one of degree 2. */
function mclGroup(mcl: Mcl, degree: 1 | 2): MclGroup {
  const field = degree === 1 ? 'Fp' : 'Fp2';
  const fieldBytes = degree * mcl.function('_getFpByteSize')();
  const fieldStruct = degree * FP_STRUCT;
  const pointStruct = 3 * fieldStruct;

  const ofGroup = (name: string): ReturnType<Mcl['function']> => mcl.function(`G${degree}_${name}`);
  const native = {
    add: ofGroup('add'),
    decompress: ofGroup('deserialize'),
    isInSubgroup: ofGroup('isValidOrder'),
    isInfinity: ofGroup('isZero'),
    isOnCurve: ofGroup('isValid'),
    negate: ofGroup('neg'),
    normalize: ofGroup('normalize'),
    sumOfProducts: ofGroup('mulVec'),
    decodeField: mcl.function(`${field}_deserialize`),
    encodeField: mcl.function(`${field}_serialize`),
    mapTo: mcl.function(`${field}_mapToG${degree}`),
    decodeScalar: mcl.function('Fr_setLittleEndianMod'),
  };
  mcl.function(`_verifyOrderG${degree}`)(0); // Or else `isOnCurve` and `decompress` would check the subgroup too.

  const [first, second, bytes] = [mcl.reserve(pointStruct), mcl.reserve(pointStruct), mcl.reserve(fieldBytes)];
  const [pointArray, scalarArray] = [mcl.reserve(BATCH * pointStruct), mcl.reserve(BATCH * FR_STRUCT)];
  const [infinity, one] = [new Uint8Array(pointStruct), new Uint8Array(fieldBytes).fill(1, 0, 1)];

  const result = (): Point => mcl.read(first, pointStruct);
  const isInfinity = (point: Point): boolean => native.isInfinity(mcl.write(first, point)) === 1;

  function writeField(pointer: number, element: Uint8Array): number {
    native.decodeField(pointer, mcl.write(bytes, element), fieldBytes);
    return pointer;
  }

  function readField(pointer: number): Uint8Array {
    native.encodeField(bytes, fieldBytes, pointer);
    return mcl.read(bytes, fieldBytes);
  }

  function writeAll(points: Point[]): number {
    points.forEach((point, index) => mcl.write(pointArray + index * pointStruct, point));
    return pointArray;
  }

  return {
    infinity,
    isInfinity,
    writeAll,
    point(x, y) {
      [x, y, one].forEach((coordinate, index) => writeField(first + index * fieldStruct, coordinate));
      return native.isOnCurve(first) === 1 ? result() : undefined;
    },
    pointAt(x) {
      // The top bit asks for the odd y. Without it, an x of zero would be read as infinity.
      mcl.write(bytes, x.with(-1, x.at(-1)! | 0x80));
      return native.decompress(first, bytes, fieldBytes) === 0 ? undefined : result();
    },
    coordinates(point) {
      if (isInfinity(point)) return undefined;
      native.normalize(first, mcl.write(first, point));
      return { x: readField(first), y: readField(first + fieldStruct) };
    },
    isInSubgroup: (point) => native.isInSubgroup(mcl.write(first, point)) === 1,
    negate(point) {
      native.negate(first, mcl.write(first, point));
      return result();
    },
    add(left, right) {
      native.add(first, mcl.write(first, left), mcl.write(second, right));
      return result();
    },
    sumOfProducts(points, scalars) {
      mcl.write(first, infinity);
      for (let start = 0; start < points.length; start += BATCH) {
        const batch = points.slice(start, start + BATCH);
        scalars.slice(start, start + BATCH).forEach((scalar, index) => {
          native.decodeScalar(scalarArray + index * FR_STRUCT, mcl.write(bytes, scalar), scalar.length);
        });
        native.sumOfProducts(second, writeAll(batch), scalarArray, batch.length);
        native.add(first, first, second);
      }
      return result();
    },
    mapTo(element) {
      native.mapTo(first, writeField(second, element));
      return result();
    },
  };
}
