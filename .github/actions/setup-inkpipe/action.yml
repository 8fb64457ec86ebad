# SPDX-License-Identifier: MIT
name: Set up inkpipe
description: Installs inkpipe's wheel, and selects the driver for the job's later steps

inputs:
  wheel:
    description: The wheel's path, which may be a shell pattern
    required: true
  python:
    description: The Python to install it in
    default: python3

runs:
  using: composite
  steps:
    - shell: bash
      env:
        WHEEL: ${{ inputs.wheel }}
        PYTHON: ${{ inputs.python }}
      run: |
        mapfile -t wheels < <(compgen -G "$WHEEL")
        if [ "${#wheels[@]}" -ne 1 ]; then
          echo "::error::$WHEEL names ${#wheels[@]} files, not one wheel"
          exit 1
        fi
        "$PYTHON" -m pip install --no-index "${wheels[0]}"
        "$PYTHON" -m inkpipe info
        "$PYTHON" - >>"$GITHUB_ENV" <<'END'
        import inkpipe, os
        for name, value in inkpipe.environ().items() - os.environ.items():
            print(f"{name}={value}")
        END
