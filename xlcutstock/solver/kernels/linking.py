"""Optimising each kernel once.

numba links a function with all that it calls, optimises the whole, and makes machine code of it.
It does so at every level of the calls, so a kernel eight calls deep is compiled eight times. Here
an inner kernel only keeps its LLVM code, and the entry that needs it does the rest.
"""

from typing import Any

from llvmlite import ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Inner(JITCodeLibrary):
    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.modules: list[ir.Module] = []
        self.callees: list[JITCodeLibrary] = []

    def add_linking_library(self, library: JITCodeLibrary) -> None:
        self.callees.append(library)

    def add_ir_module(self, module: ir.Module) -> None:
        """Keep it, and pass on only its shared variables, in which numba notes the environment."""
        self.modules.append(module)
        variables = self.create_ir_module(module.name)
        for value in module.global_values:
            if value.linkage == "common":
                copy = ir.GlobalVariable(variables, value.value_type, value.name)
                copy.linkage, copy.initializer = value.linkage, value.initializer
        super().add_ir_module(variables)


class _Entry(JITCodeLibrary):
    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.inner: list[_Inner] = []

    def add_linking_library(self, library: JITCodeLibrary) -> None:
        if not isinstance(library, _Inner):
            super().add_linking_library(library)
        elif library not in self.inner:
            self.inner.append(library)
            for callee in library.callees:
                self.add_linking_library(callee)

    def finalize(self) -> None:
        modules = [module for library in self.inner for module in library.modules]
        for module in modules:
            self.add_ir_module(module)
        for function in (function for module in modules for function in module.functions):
            if not function.is_declaration and not function.linkage:  # so unused copies go
                self.get_function(function.name).linkage = "internal"
        super().finalize()


def _compiler_into(library: type[JITCodeLibrary]) -> type[Compiler]:
    class Pipeline(Compiler):
        def compile_extra(self, function: Any) -> Any:
            self.state.library = library(self.state.targetctx.codegen(), function.__qualname__)
            self.state.library.enable_object_caching()
            return super().compile_extra(function)

    return Pipeline


InnerCompiler, EntryCompiler = _compiler_into(_Inner), _compiler_into(_Entry)
