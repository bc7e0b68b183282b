// liblcis from Node.js, with koffi. Set LCIS_LIBRARY if the system cannot find liblcis.so.1.
import koffi from "koffi";
import { env } from "node:process";

const lib = koffi.load(env.LCIS_LIBRARY ?? "liblcis.so.1");
koffi.struct("lcis_sequence", { data: "const void *", length: "size_t", type: "uint32_t", stride: "intptr_t" });
const newSolver = lib.func("void *lcis_solver_new()");
const freeSolver = lib.func("void lcis_solver_free(void *)");
const lastError = lib.func("const char *lcis_solver_error(void *)");
const solverSolve = lib.func("int32_t lcis_solver_solve(void *, lcis_sequence *, lcis_sequence *, _Out_ void **)");
const solverSolveN = lib.func("int32_t lcis_solver_solve_n(void *, lcis_sequence *, size_t, _Out_ void **)");
const resultLength = lib.func("size_t lcis_result_length(void *)");
const resultIndices = lib.func("void *lcis_result_indices(void *, size_t)");
const freeResult = lib.func("void lcis_result_free(void *)");

// In the order of LCIS_TYPE_*, which counts from 1.
export const types = [
  Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array,
  BigInt64Array, BigUint64Array, Float32Array, Float64Array,
];

/** @typedef {InstanceType<(typeof types)[number]>} Numbers */

/**
 * @param {Numbers} array
 * @returns {{ data: Numbers, length: number, type: number, stride: number }}
 */
function view(array) {
  const type = types.findIndex((kind) => array instanceof kind) + 1;
  if (type === 0) throw new TypeError("expected a typed array of numbers");
  return { data: array, length: array.length, type, stride: array.BYTES_PER_ELEMENT };
}

/**
 * Makes a call on `count` sequences, and returns the result's indices in each.
 * @param {number} count
 * @param {(solver: unknown, result: unknown[]) => number} call
 * @returns {number[][]}
 */
function indicesFrom(count, call) {
  const solver = newSolver();
  if (solver === null) throw new Error("out of memory");
  const result = [null];
  try {
    if (call(solver, result) !== 0) throw new Error(lastError(solver));
    const length = Number(resultLength(result[0]));
    /** @type {(indices: unknown) => number[]} */
    const copy = (indices) => (length === 0 ? [] : Array.from(koffi.decode(indices, "size_t", length), Number));
    return Array.from({ length: count }, (_, sequence) => copy(resultIndices(result[0], sequence)));
  } finally {
    freeResult(result[0]);
    freeSolver(solver);
  }
}

/**
 * The indices of a longest common increasing subsequence of two typed arrays of one type, which are read in place.
 * @param {Numbers} a
 * @param {Numbers} b
 * @returns {{ a: number[], b: number[] }}
 */
export function solve(a, b) {
  const [inA, inB] = indicesFrom(2, (solver, result) => solverSolve(solver, view(a), view(b), result));
  return { a: inA, b: inB };
}

/**
 * The indices of a longest increasing subsequence of one typed array: the one that patience sorting gives.
 * @param {Numbers} values
 * @returns {number[]}
 */
export function solveOne(values) {
  return indicesFrom(1, (solver, result) => solverSolveN(solver, view(values), 1, result))[0];
}
