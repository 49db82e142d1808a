"""Draws cycle time against chain length as SVG."""

import math
from html import escape

COLOURS = ["#777777", "#d95f02", "#1b6ec2"]
LEFT, RIGHT, TOP, BOTTOM = 70, 610, 20, 300


def draw(lengths: list[int], curves: dict[str, list[float]]) -> str:
    longest = max(time for times in curves.values() for time in times)
    step = math.pow(10, math.floor(math.log10(longest))) / 2
    ceiling = math.ceil(longest / step) * step

    def x(length: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * length / max(lengths), 1)

    def y(microseconds: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * microseconds / ceiling, 1)

    def text(at_x: float, at_y: float, label: object, style: str) -> str:
        return f'<text x="{at_x}" y="{at_y}" {style}>{escape(str(label))}</text>'

    parts = ['<rect width="640" height="350" fill="white"/>']
    for level in (step * i for i in range(round(ceiling / step) + 1)):
        parts.append(f'<path d="M{LEFT} {y(level)}H{RIGHT}" stroke="#dddddd"/>')
        parts.append(text(LEFT - 8, y(level) + 4, f"{level:g}", 'text-anchor="end"'))
    parts += [text(x(length), BOTTOM + 18, length, 'text-anchor="middle"') for length in lengths]
    parts.append(text((LEFT + RIGHT) / 2, BOTTOM + 40, "amplifiers in the chain", 'text-anchor="middle"'))
    parts.append(
        text(-(TOP + BOTTOM) / 2, 18, "microseconds per cycle", 'text-anchor="middle" transform="rotate(-90)"')
    )
    for row, ((name, times), colour) in enumerate(zip(curves.items(), COLOURS[-len(curves) :])):
        points = " ".join(f"{x(length)},{y(time)}" for length, time in zip(lengths, times))
        parts.append(f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(text(LEFT + 12, TOP + 20 + 18 * row, name, f'fill="{colour}"'))
    header = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 350" font-family="sans-serif" font-size="13">'
    return "\n".join([header, *parts, "</svg>", ""])
