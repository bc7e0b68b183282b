import assert from "node:assert/strict";
import test from "node:test";
import { solve, solveOne, types } from "./lcis.mjs";

test("every typed array, and a part of one", () => {
  for (const Type of types) {
    const of = (...values) => Type.from(values, Type.name.startsWith("Big") ? BigInt : Number);
    assert.deepEqual(solve(of(0, 1, 9, 5, 7).subarray(1), of(1, 5, 7)), { a: [0, 2, 3], b: [0, 1, 2] });
    assert.equal(solve(of(-1, 1), of(-1, 1)).a.length, Type.name.includes("Uint") ? 1 : 2);
  }
});

test("one sequence", () => {
  assert.deepEqual(solveOne(Float64Array.of(1, 9, 5, 7)), [0, 2, 3]);
  assert.deepEqual(solveOne(Int8Array.of(2, 1)), [1]);
  assert.deepEqual(solveOne(new Int8Array(0)), []);
  assert.throws(() => solveOne(Float32Array.of(1, NaN)), /\[1\] is NaN/);
});

test("empty answers and errors", () => {
  assert.deepEqual(solve(new Int8Array(0), Int8Array.of(1)), { a: [], b: [] });
  assert.throws(() => solve(Float64Array.of(1), Float64Array.of(1, NaN)), /b\[1\] is NaN/);
  assert.throws(() => solve(Int8Array.of(1), Float64Array.of(1)), /different types/);
  assert.throws(() => solve([1], [1]), TypeError);
});
