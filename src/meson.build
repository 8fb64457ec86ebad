driver_sources = files('gallium/ink_screen.c')
