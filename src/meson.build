# SPDX-License-Identifier: MIT
# Each folder adds its own files.
driver_sources = []
subdir('abi')
subdir('compressed')
subdir('compute')
subdir('gallium')
subdir('geometry')
subdir('jit')
subdir('runtime')
subdir('tile')
