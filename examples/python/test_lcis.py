import unittest

import numpy as np

import lcis


class Example(unittest.TestCase):
    def test_every_dtype(self):
        for dtype in ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"]:
            limits = np.finfo(dtype) if dtype[0] == "f" else np.iinfo(dtype)
            a, b = np.array([limits.min, 9, 5, limits.max], dtype), np.array([limits.min, 5, limits.max], dtype)
            self.assertEqual([side.tolist() for side in lcis.solve(a, b)], [[0, 2, 3], [0, 1, 2]])

    def test_views_are_read_in_place(self):
        table = np.arange(30.0).reshape(10, 3)
        records = np.array([(0, value) for value in table[:, 1]], [("tag", "u1"), ("value", "f8")])
        for view in table[:, 1], records["value"]:
            self.assertIs(lcis.readable(view), view)
            self.assertEqual(len(lcis.solve(view, table.ravel())[0]), 10)
            self.assertEqual(len(lcis.solve(view[::-1], view[::-2], lcis.DECREASING)[0]), 5)

    def test_broadcast_and_swapped_arrays_are_copied(self):
        sevens = np.broadcast_to(7, 5)
        self.assertEqual(len(lcis.solve(sevens, sevens, lcis.NON_DECREASING)[0]), 5)
        native = np.array([1, 256, 257], "i2")
        self.assertEqual(len(lcis.solve(native.astype(native.dtype.newbyteorder()), native)[0]), 3)

    def test_empty_answers_and_errors(self):
        self.assertEqual(len(lcis.solve([], [1.0])[0]), 0)
        self.assertRaisesRegex(ValueError, r"b\[1\] is NaN", lcis.solve, [1.0], [1.0, np.nan])
        self.assertRaisesRegex(ValueError, "different types", lcis.solve, [1], [1.0])
        self.assertRaisesRegex(ValueError, "order", lcis.solve, [1], [1], 4)
        self.assertRaises(TypeError, lcis.solve, [[1]], ["one"])

    def test_what_would_be_misread_is_refused(self):
        self.assertRaisesRegex(ValueError, "masked", lcis.solve, np.ma.array([1, 2], mask=[False, True]), [1, 2])
        for rounded in [-1, 2**63 + 1], (0.5, 2**53 + 1), [np.int64(1), np.uint64(2**63 + 1)]:
            self.assertRaisesRegex(ValueError, "element 1 would be rounded", lcis.solve, rounded, [2.0**63])
        self.assertRaisesRegex(ValueError, "order", lcis.solve, [1], [1], 2**32)

    def test_what_converts_exactly_is_not_refused(self):
        self.assertEqual(len(lcis.solve(np.ma.array([1, 2], mask=False), [1, 2])[0]), 2)
        self.assertEqual(len(lcis.solve([-1, 2**63, np.inf], [-1.0, 2.0**63, np.inf])[0]), 3)
