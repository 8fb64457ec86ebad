# SPDX-License-Identifier: MIT
# Mesa links with these stubs in place of the window systems' libraries, which are then loaded only
# when a program asks for that window system.

# For each group, pkg-config's names and the sonames. A group is loaded together.
window_libraries = {}
stub_sources = files('ink_stub.c')
if with_x11
  stub_sources += files('ink_xcb_extensions.c')
  window_libraries += {
    'X11' : {
      'xcb' : 'libxcb.so.1', 'x11-xcb' : 'libX11-xcb.so.1', 'xcb-dri3' : 'libxcb-dri3.so.0',
      'xcb-present' : 'libxcb-present.so.0', 'xcb-randr' : 'libxcb-randr.so.0',
      'xcb-shm' : 'libxcb-shm.so.0', 'xcb-sync' : 'libxcb-sync.so.1',
      'xcb-xfixes' : 'libxcb-xfixes.so.0', 'xshmfence' : 'libxshmfence.so.1',
    },
    'GLX' : {'xcb-glx' : 'libxcb-glx.so.0', 'xxf86vm' : 'libXxf86vm.so.1'},
  }
endif
if with_wayland
  window_libraries += {
    'WAYLAND' : {'wayland-client' : 'libwayland-client.so.0'},
    'COMPOSITOR' : {'wayland-server' : 'libwayland-server.so.0'},
  }
  # The core protocol's objects. libwayland compares them by name.
  scanner = dependency('wayland-scanner', native : true)
  stub_sources += custom_target(
    input : scanner.get_variable('pkgdatadir') / 'wayland.xml',
    output : 'wayland-protocol.c',
    command : [find_program(scanner.get_variable('wayland_scanner')), 'private-code', '@INPUT@',
               '@OUTPUT@'],
  )
endif

window_args = ink_args + '-D_GNU_SOURCE'
window_dependencies = []
window_paths = []
foreach group : ['X11', 'GLX', 'WAYLAND', 'COMPOSITOR']
  sonames = ''
  foreach name, soname : window_libraries.get(group, {})
    window_dependencies += dependency(name)
    window_paths += dependency(name).get_variable('libdir') / soname
    sonames += '"@0@",'.format(soname)
  endforeach
  window_args += '-DINK_@0@_LIBRARIES=@1@'.format(group, sonames)
endforeach

window_sources = files('ink_window_libraries.c')
with_stubs = host_machine.cpu_family() in ['x86_64', 'aarch64']
list_stubs = find_program('list_stubs.py')
if with_stubs
  window_sources += stub_sources
  window_sources += custom_target(
    output : 'ink_stubs.c',
    command : [list_stubs, find_program('nm'), window_paths],
    capture : true,
  )
  headers = []
  foreach library : window_dependencies
    headers += library.partial_dependency(compile_args : true)
  endforeach
  window_dependencies = headers
endif

dep_window_libraries = declare_dependency(
  include_directories : include_directories('.'),
  link_with : static_library(
    'inkpipe-windows',
    window_sources,
    c_args : window_args,
    include_directories : inc_private,
    dependencies : [window_dependencies, dependency('dl')],
    gnu_symbol_visibility : 'hidden',
  ),
)
