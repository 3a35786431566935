export { dataDirs, userDataDir } from "./data-dirs.js";
export { findKernelspec, type InstalledKernelspec } from "./find-kernelspec.js";
export { type InstallOptions, installKernelspec } from "./install-kernelspec.js";
export { kernelArgv } from "./kernel-argv.js";
export { KERNEL_NAME, type Kernelspec } from "./kernelspec.js";
