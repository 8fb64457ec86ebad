# SPDX-License-Identifier: MIT
# The manylinux wheel as a conda package, so that both hold the same driver and neither pins the
# environment's LLVM or Mesa. ci/conda sets the two variables.
package:
  name: inkpipe
  version: ${{ env.get("INKPIPE_VERSION") }}

source:
  path: ${{ env.get("INKPIPE_WHEEL") }}

build:
  number: 0
  script: $PYTHON -m pip install --no-index --no-deps ./*.whl
  python:
    version_independent: true
    entry_points:
      - inkpipe = inkpipe.__main__:main
  dynamic_linking:
    # The libraries find each other by $ORIGIN, and must not take the environment's Mesa.
    binary_relocation: false
    missing_dso_allowlist: [libX11.so.6, libXext.so.6]

requirements:
  host:
    - python
    - pip
  run:
    - python >=3.9
    - __glibc >=2.28
  ignore_run_exports:
    from_package: [python]

tests:
  - script:
      - inkpipe info

about:
  summary: An OpenGL driver for the CPU, made for points and lines
  license: MIT
