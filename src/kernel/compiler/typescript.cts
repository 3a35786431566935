// An ES import would first scan all 9 MB of the compiler for the names of its exports.
import nodeModule = require("node:module");

(nodeModule as { enableCompileCache?(): void }).enableCompileCache?.();

import ts = require("typescript");

export = ts;
