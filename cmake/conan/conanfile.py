"""The Conan 2 recipe for liblcis: `conan create cmake/conan`. Building needs CMake and Rust on PATH."""

import re
from pathlib import Path

from conan import ConanFile
from conan.errors import ConanException
from conan.tools.cmake import CMake, CMakeToolchain, cmake_layout
from conan.tools.files import copy, rm, rmdir

# What the build reads. Cargo wants every member of the workspace, so the command is here though it is not built.
SOURCES = ["CMakeLists.txt", "Cargo.*", "build.rs", "LICENSE-*", "cmake/*", "include/*", "src/*", "core/*", "cli/*"]
NOT_SOURCES = ["target", "cmake/conan", "cmake/tests", "cli/tests", "core/fuzz", "*/corpus", "*/artifacts", "*.sh"]


def read_line(file: Path, pattern: str) -> str:
    """The group of `pattern` in the file's first line that it matches."""
    found = re.search(f"^{pattern}$", file.read_text(encoding="utf-8"), re.MULTILINE)
    if not found:
        raise ConanException(f"{file} has no line like {pattern}")
    return found[1]


class Lcis(ConanFile):
    name = "lcis"
    description = "The longest common increasing subsequence, exactly and fast"
    license = "MIT OR Apache-2.0"
    topics = ("lcis", "lis", "subsequence", "alignment")
    package_type = "library"
    languages = "C"
    settings = "os", "arch", "compiler", "build_type"
    # There is no fPIC: the code is always position-independent.
    options = {"shared": [True, False]}
    default_options = {"shared": False}

    @property
    def _checkout(self) -> Path:
        return Path(self.recipe_folder).parents[1]

    @property
    def _system_libraries(self) -> Path:
        """Lists what the static library needs. That depends on the Rust that built it, so the package records it."""
        return Path(self.package_folder, "lib", "lcis-system-libraries.txt")

    def set_version(self) -> None:
        self.version = read_line(self._checkout / "Cargo.toml", 'version = "(.*)"')

    def export_sources(self) -> None:
        for pattern in SOURCES:
            copy(self, pattern, self._checkout, self.export_sources_folder, excludes=NOT_SOURCES)

    def layout(self) -> None:
        cmake_layout(self)

    def generate(self) -> None:
        toolchain = CMakeToolchain(self)
        toolchain.cache_variables["BUILD_TESTING"] = False
        toolchain.cache_variables["LCIS_BUILD_EXAMPLES"] = False
        toolchain.cache_variables["LCIS_RUST_TARGET"] = self.conf.get("user.lcis:rust_target", default="")
        toolchain.generate()

    def build(self) -> None:
        cmake = CMake(self)
        cmake.configure()
        cmake.build()

    def package(self) -> None:
        CMake(self).install()
        package = Path(self.package_folder)
        copy(self, "LICENSE-*", package / "share/doc/lcis", package / "licenses")
        # CMake installs both libraries. A linker that saw both would pick for itself.
        if self.package_type == "shared-library":
            unwanted = ["liblcis.a", "lcis_static.lib"]
        else:
            unwanted = ["*.so*", "*.dylib", "*.dll", "*.dll.a", "lcis.lib"]
            self._system_libraries.write_text(read_line(package / "lib/pkgconfig/lcis.pc", "Libs.private:(.*)"))
        for pattern in unwanted:
            rm(self, pattern, package, recursive=True)
        # Conan writes its own files for CMake and pkg-config.
        for folder in "share", "lib/cmake", "lib/pkgconfig":
            rmdir(self, package / folder)

    def package_info(self) -> None:
        self.cpp_info.set_property("cmake_target_name", "lcis::lcis")
        self.cpp_info.libs = ["lcis"]
        if self.package_type == "shared-library":
            return
        self.cpp_info.set_property("cmake_target_aliases", ["lcis::lcis_static"])
        if Path(self.package_folder, "lib", "lcis_static.lib").exists():
            self.cpp_info.libs = ["lcis_static"]
        flags = self._system_libraries.read_text().split()
        self.cpp_info.system_libs = [flag.removeprefix("-l").removesuffix(".lib") for flag in flags]
