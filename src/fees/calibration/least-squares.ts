export interface Solution {
  readonly coefficients: number[];
  /** The standard error of each, from how far the values lie from the fit. Zero if there are no values to spare. */
  readonly errors: number[];
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((value, at) => value * b[at]!));

/** Weighted least squares, where each value is expected to stray in proportion to its scale. */
export function leastSquares(
  rows: readonly number[][],
  values: readonly number[],
  scales: readonly number[],
): Solution {
  const columns = rows[0]!.map((_, column) => rows.map((row, at) => row[column]! / scales[at]!));
  const targets = values.map((value, at) => value / scales[at]!);
  const inverse = inverted(columns.map((a) => columns.map((b) => dot(a, b))));
  const moments = columns.map((column) => dot(column, targets));
  const coefficients = inverse.map((row) => dot(row, moments));
  const residuals = rows.map((row, at) => (values[at]! - dot(row, coefficients)) / scales[at]!);
  const spare = rows.length - columns.length;
  const variance = spare > 0 ? dot(residuals, residuals) / spare : 0;
  return { coefficients, errors: inverse.map((row, at) => Math.sqrt(variance * row[at]!)) };
}

/** Gauss-Jordan. The matrix is positive definite, so it needs no pivoting. */
function inverted(matrix: readonly number[][]): number[][] {
  let rows = matrix.map((row, at) => [...row, ...row.map((_, column) => Number(column === at))]);
  for (const at of matrix.keys()) {
    const pivot = rows[at]!.map((value) => value / rows[at]![at]!);
    rows = rows.map((row, other) => (other === at ? pivot : row.map((value, k) => value - row[at]! * pivot[k]!)));
  }
  return rows.map((row) => row.slice(matrix.length));
}
