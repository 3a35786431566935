import { userInfo } from "node:os";

/** Who runs this. A container's user may have no name. */
export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    return process.env.USER ?? "kindlab";
  }
}
