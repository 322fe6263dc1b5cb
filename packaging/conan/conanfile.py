"""The Conan 2 recipe. Cargo must be on the path. From the source tarball it needs no network."""

import re
from pathlib import Path
from typing import Any, ClassVar

from conan import ConanFile
from conan.errors import ConanInvalidConfiguration
from conan.tools.cmake import CMake, cmake_layout
from conan.tools.files import copy, rm, rmdir


class Iri(ConanFile):
    name = "iri"
    description = "Internationalized Resource Identifiers, for C and C++"
    license = "(MIT OR Apache-2.0) AND MPL-2.0"
    homepage = "https://placeholder.example.invalid/"
    topics = ("iri", "uri", "url", "idna", "rfc3987")

    package_type = "library"
    languages = "C"
    settings = ("os", "arch", "compiler", "build_type")
    options: ClassVar[Any] = {"shared": [True, False], "small": [True, False]}
    default_options: ClassVar[Any] = {"shared": False, "small": False}
    options_description: ClassVar[Any] = {"small": "The static library without Unicode or charset tables"}
    generators = "CMakeToolchain"

    @property
    def _root(self) -> Path:
        return Path(self.recipe_folder).parents[1]

    def set_version(self) -> None:
        manifest = (self._root / "Cargo.toml").read_text(encoding="utf-8")
        self.version = re.findall(r'^version = "(.+)"', manifest, re.MULTILINE)[0]

    def export_sources(self) -> None:
        files = ("Cargo.*", "CMakeLists.txt", "LICENSE-*", "NOTICES", "README.md")
        folders = (".cargo/*", "include/*", "iri-*/*", "packaging/*.in", "packaging/src/*", "vendor/*")
        for pattern in files + folders:
            copy(self, pattern, self._root, self.export_sources_folder, excludes=("target", "iri-*/target"))

    def validate(self) -> None:
        if self.options.shared and self.options.small:
            raise ConanInvalidConfiguration("the small library is static only")

    def layout(self) -> None:
        cmake_layout(self)

    def build(self) -> None:
        cmake = CMake(self)
        cmake.configure()
        cmake.build()

    def package(self) -> None:
        CMake(self).install()
        built, package = Path(self.build_folder) / "package", Path(self.package_folder)
        copy(self, "*", package / "share/doc/iri", package / "licenses")
        # Conan writes its own descriptions for CMake and pkg-config.
        for folder in ("share", "lib/cmake", "lib/pkgconfig"):
            rmdir(self, package / folder)

        facts = self._facts(built)
        if self.options.shared:
            unwanted = [facts["archive"], facts["small"]]
        else:
            unwanted = [facts["archive" if self.options.small else "small"], "*.so*", "*.dylib", "*.dll*"]
        for pattern in unwanted:
            rm(self, pattern, package, recursive=True)
        copy(self, "facts.txt", built, package / "res")

    def package_info(self) -> None:
        facts, info = self._facts(Path(self.package_folder) / "res"), self.cpp_info
        target = "iri::iri" if self.options.shared else "iri::small" if self.options.small else "iri::static"
        info.set_property("cmake_target_name", "iri::iri")
        info.set_property("cmake_target_aliases", [target] if target != "iri::iri" else [])
        if self.options.shared:
            info.libs = ["iri.dll" if facts["linked"] == "iri.dll.lib" else "iri"]
            return

        flags = facts["small_flags" if self.options.small else "drop_unused"]
        info.exelinkflags = info.sharedlinkflags = [f"-Wl,{flags}"] if flags else []
        if self.options.small:
            info.set_property("pkg_config_name", "iri-small")
            info.libs, info.defines = ["iri-small"], ["IRI_SMALL"]
        else:
            info.libs = ["iri"]
            words = facts["native_libs"].split()
            info.system_libs = [word.removeprefix("-l").removesuffix(".lib") for word in words]

    @staticmethod
    def _facts(folder: Path) -> dict[str, str]:
        """The names of the libraries and the flags to link them, which configuring has found."""
        lines = folder.joinpath("facts.txt").read_text(encoding="utf-8").splitlines()
        return dict(line.split("=", 1) for line in lines)
