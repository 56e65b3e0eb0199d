// The arithmetic that a library supplies for alt_bn128 and BLS12-381. NEAR's encodings and refusals are written once,
// over these interfaces, so that back ends cannot differ on them.
//
// A field element is little-endian bytes, below the field's modulus; in G2 it is the real part, then the imaginary.
// A scalar is any 32 little-endian bytes.

export interface Coordinates {
  readonly x: Uint8Array;
  readonly y: Uint8Array;
}

/** Every point of a curve, inside its prime-order subgroup or not. */
export interface Group<Point> {
  readonly infinity: Point;
  /** Undefined if that is not on the curve. */
  point(x: Uint8Array, y: Uint8Array): Point | undefined;
  /** Either of the two points with this x, if there are any. */
  pointAt(x: Uint8Array): Point | undefined;
  /** Undefined for infinity. */
  coordinates(point: Point): Coordinates | undefined;
  isInSubgroup(point: Point): boolean;
  negate(point: Point): Point;
  add(left: Point, right: Point): Point;
  /** The points are in the subgroup. */
  sumOfProducts(points: Point[], scalars: Uint8Array[]): Point;
}

export interface PairingCurve<G1, G2> {
  readonly g1: Group<G1>;
  readonly g2: Group<G2>;
  /** Whether the product of the pairings is one. The points are in their subgroups, and may be infinity. */
  pairsToOne(pairs: [G1, G2][]): boolean;
}

/** Adds RFC 9380's `map_to_curve`, followed by its `clear_cofactor`. */
export interface MappingCurve<G1, G2> extends PairingCurve<G1, G2> {
  mapToG1(element: Uint8Array): G1;
  mapToG2(element: Uint8Array): G2;
}
