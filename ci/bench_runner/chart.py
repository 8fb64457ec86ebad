# SPDX-License-Identifier: MIT
"""The ratios as an SVG bar chart."""
from html import escape

from . import RIVAL
from .results import Row, by_family, summarise

WIDTH, MARGIN, BARS_LEFT, BARS_WIDTH, ROW_HEIGHT = 760, 20, 200, 490, 21
INK, FAINT, FASTER, SLOWER = "#1f2328", "#59636e", "#2f6fbf", "#c8551b"


def text(x: float, y: float, words: str, color: str = INK, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y}" fill="{color}" {style}>{escape(words)}</text>'


def chart(rows: list[Row], title: str, caption: str) -> str:
    unit = BARS_WIDTH / max([1.0] + [row.ratio for row in rows if row.ratio])
    parity = BARS_LEFT + unit
    parts = [text(MARGIN, 32, title, style='font-size="16" font-weight="bold"'),
             text(MARGIN, 52, caption, FAINT, 'font-size="12"')]
    y = 56
    for family, members in by_family(rows).items():
        if not (summary := summarise(members)):
            continue
        y += ROW_HEIGHT + 10
        top = y + 6
        parts += [text(MARGIN, y, family, style='font-weight="bold"'),
                  text(BARS_LEFT, y, str(summary), FAINT)]
        for name, ratio in [(row.name, row.ratio) for row in members if row.ratio]:
            y += ROW_HEIGHT
            parts += [
                text(BARS_LEFT - 8, y, name, style='text-anchor="end"'),
                f'<rect x="{BARS_LEFT}" y="{y - 12}" width="{ratio * unit:.1f}" height="15"'
                f' rx="2" fill="{FASTER if ratio >= 1 else SLOWER}"/>',
                text(max(BARS_LEFT + ratio * unit, parity) + 6, y, f"{ratio:.1f}×"),
            ]
        parts.append(f'<path d="M{parity:.1f} {top}V{y + 6}" stroke="{INK}"'
                     ' stroke-dasharray="3 2"/>')
    parts.append(text(parity, y + 22, f"{RIVAL} = 1×", FAINT, 'text-anchor="middle"'))

    height = y + 22 + MARGIN
    # The chart brings its own ground, since an image cannot know the colour of the page.
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}"'
        f' viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13" role="img">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{WIDTH}" height="{height}" rx="8" fill="#f6f8fa"/>',
        *parts, "</svg>\n"])
