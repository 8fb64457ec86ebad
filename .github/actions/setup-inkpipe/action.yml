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
  cache:
    description: Whether to keep compiled code between runs
    default: 'true'

runs:
  using: composite
  steps:
    - id: install
      shell: bash
      env:
        WHEEL: ${{ inputs.wheel }}
        CACHE: ${{ inputs.cache }}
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
        if [ "$CACHE" = true ]; then
          folder=${MESA_SHADER_CACHE_DIR:-$RUNNER_TEMP/inkpipe-cache}
          mkdir -p "$folder"
          echo "MESA_SHADER_CACHE_DIR=$folder" >>"$GITHUB_ENV"
          echo "folder=$folder" >>"$GITHUB_OUTPUT"
          echo "build=$(sha256sum <"${wheels[0]}" | cut -c1-16)" >>"$GITHUB_OUTPUT"
        fi

    # An entry never changes, so each run saves a new one and starts from the latest.
    - if: inputs.cache == 'true'
      uses: actions/cache@v4
      with:
        path: ${{ steps.install.outputs.folder }}
        key: inkpipe-${{ steps.install.outputs.build }}-${{ github.job }}-${{ github.run_id }}
        restore-keys: |
          inkpipe-${{ steps.install.outputs.build }}-${{ github.job }}-
          inkpipe-${{ steps.install.outputs.build }}-
