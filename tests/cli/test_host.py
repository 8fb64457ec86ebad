# SPDX-License-Identifier: MIT
"""The driver in a process that loads another LLVM, or that unloads the driver again."""
import sys
import unittest

from harness import BARE_GL, DRIVER, WAYS_IN, Case, inkpipe, needs_library, needs_module

LLVMLITE = """
import contextlib, llvmlite.binding as llvm
with contextlib.suppress(AttributeError, RuntimeError):  # only the older versions have it
    llvm.initialize()
llvm.initialize_native_target(), llvm.initialize_native_asmprinter()
machine = llvm.Target.from_default_triple().create_target_machine()
engine = llvm.create_mcjit_compiler(llvm.parse_assembly("define i32 @f() { ret i32 7 }"), machine)
engine.finalize_object()
assert ctypes.CFUNCTYPE(ctypes.c_int)(engine.get_function_address("f"))() == 7
"""

GLOBAL_LLVM = """
other = ctypes.CDLL("libLLVM-14.so.1", ctypes.RTLD_GLOBAL)
other.LLVMInitializeX86TargetInfo(), other.LLVMInitializeX86Target()
other.LLVMContextDispose(bare_gl.handle(other.LLVMContextCreate))
"""

UNLOAD = """
import _ctypes, os
counts = []
for _ in range(5):
    context = bare_gl.WAYS_IN[way]()
    print(bare_gl.draw_and_check(context.gl))
    bare_gl.draw(context.gl, 300, 300), context.gl.glFlush()
    context.close()
    for library in vars(context).values():
        if isinstance(library, ctypes.CDLL):
            _ctypes.dlclose(library._handle)
    counts.append([len(os.listdir(f"/proc/self/{kind}")) for kind in ("task", "fd")])
assert counts[-1] == counts[0], f"threads and files: {counts}"
if os.fork() == 0:
    os._exit(0)
assert os.wait()[1] == 0
"""


class Host(Case):
    def check(self, program):
        for way in WAYS_IN:
            with self.subTest(way):
                start = f"import ctypes, bare_gl\nway = {way!r}\n"
                process = inkpipe("run", sys.executable, "-B", "-c", start + program, timeout=120,
                                  cwd=BARE_GL.parent,
                                  env={"INKPIPE_DEBUG": "nocache,tier2",
                                       "INKPIPE_THREADS": "3"})
                self.assertRegex(self.output_of(process), rf"\A({DRIVER} .*\n)+\Z")

    def check_before_and_after(self, other_llvm):
        render = "print(bare_gl.render(way))\n"
        self.check(other_llvm + render)
        self.check(render + other_llvm + render)

    @needs_module("llvmlite")
    def test_llvmlite(self):
        self.check_before_and_after(LLVMLITE)

    @needs_library("LLVM-14")
    def test_another_llvm_with_global_symbols(self):
        self.check_before_and_after(GLOBAL_LLVM)

    def test_dlclose(self):
        self.check(UNLOAD)


if __name__ == "__main__":
    unittest.main()
