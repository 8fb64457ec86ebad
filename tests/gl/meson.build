# SPDX-License-Identifier: MIT
# A group of tests is one file, and has that file's name.
swept_groups = [] # these run at every lane count
single_groups = [] # and these once

subdir('api')
subdir('framebuffer')
subdir('geometry')
subdir('process')
subdir('raster')
subdir('shader')
subdir('texture')
