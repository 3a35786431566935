import unittest

import jupyter_kernel_test


class KindlabKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "kindlab"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = 'console.log("hello, world")'
    code_stderr = 'console.error("trouble")'
    code_generate_error = 'throw new Error("trouble")'
    code_execute_result = [{"code": "6 * 7", "result": "42"}, {"code": "[1, 2].length", "result": "2"}]
    code_display_data = [{"code": 'import { markdown } from "kindlab"; markdown("*a*")', "mime": "text/markdown"}]
    code_clear_output = 'import { clearOutput } from "kindlab"; clearOutput()'
    code_inspect_sample = "parseInt"
    completion_samples = [{"text": "parseI", "matches": {"parseInt"}}]
    complete_code_samples = ["1", "const a = { b: 1 };"]
    incomplete_code_samples = ["function f() {", "`open"]
    invalid_code_samples = ["const = = 1;"]
    code_history_pattern = "6 ?*"
    supported_history_operations = ("tail", "range", "search")


if __name__ == "__main__":
    unittest.main()
