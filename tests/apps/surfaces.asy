// SPDX-License-Identifier: MIT
// Translucent surfaces that cut through each other. Asymptote sorts their fragments in storage
// buffers, with atomic counts and a compute shader's prefix sum, so it needs OpenGL 4.3.
import graph3;

size(400, 0);
currentprojection = perspective(5, 4, 3);

triple torus(pair t)
{
  real radius = 1.1 + 0.3 * cos(t.y);
  return (radius * cos(t.x), radius * sin(t.x), 0.3 * sin(t.y));
}

surface ring = surface(torus, (0, 0), (2pi, 2pi), 8, 8, Spline);
draw(unitsphere, blue + opacity(0.4));
draw(ring, red + opacity(0.6));
draw(rotate(70, X) * ring, green + opacity(0.5));
draw(scale3(0.6) * shift(-0.5, -0.5, -0.5) * unitcube, yellow);
draw(-1.6Z--1.6Z, black + 2);
