"""Draws the output of `scripts/bench.sh --scaling`, read from standard input, as a log-log plot in SVG."""

import csv
import math
import sys

LEFT, RIGHT, TOP, BOTTOM = 70, 560, 20, 380
# The powers of ten that the axes span.
LENGTHS, TIMES = range(3, 8), range(-6, 7)
COLOURS = ["#000000", "#0072b2", "#009e73", "#56b4e9", "#cc79a7", "#e69f00", "#d55e00"]


def place(length: float, seconds: float) -> tuple[float, float]:
    across = (math.log10(length) - LENGTHS[0]) / (len(LENGTHS) - 1)
    up = (math.log10(seconds) - TIMES[0]) / (len(TIMES) - 1)
    return round(LEFT + across * (RIGHT - LEFT), 1), round(BOTTOM - up * (BOTTOM - TOP), 1)


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = "#000") -> None:
    print(f'<text x="{x}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{words}</text>')


def power(exponent: int) -> str:
    return f'10<tspan dy="-5" font-size="9">{exponent}</tspan>'


def main() -> None:
    series: dict[str, list[tuple[float, float, bool]]] = {}
    for name, length, seconds, exact in csv.reader(sys.stdin):
        series.setdefault(name, []).append((*place(float(length), float(seconds)), exact == "1"))

    print('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 430" font-family="sans-serif" font-size="12">')
    print('<rect width="720" height="430" fill="#fff"/>')
    for exponent in LENGTHS:
        x, _ = place(10.0**exponent, 1)
        print(f'<path d="M{x} {TOP}V{BOTTOM}" stroke="#ddd"/>')
        text(x, BOTTOM + 18, power(exponent))
    for exponent in TIMES[::2]:
        _, y = place(1, 10.0**exponent)
        print(f'<path d="M{LEFT} {y}H{RIGHT}" stroke="#ddd"/>')
        text(LEFT - 8, y + 4, power(exponent), "end")
    text((LEFT + RIGHT) / 2, BOTTOM + 40, "values a side (hollow points are extrapolated)")
    text(4, (TOP + BOTTOM) / 2 - 26, "seconds", "start")

    label = 0.0
    for colour, (name, points) in zip(COLOURS, sorted(series.items(), key=lambda item: item[1][-1][1]), strict=True):
        line = " ".join(f"{x},{y}" for x, y, _ in points)
        print(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="1.5"/>')
        for x, y, measured in points:
            print(f'<circle cx="{x}" cy="{y}" r="3" stroke="{colour}" fill="{colour if measured else "#fff"}"/>')
        label = max(points[-1][1] + 4, label + 14)
        text(RIGHT + 10, label, name, "start", colour)
    print("</svg>")


if __name__ == "__main__":
    main()
