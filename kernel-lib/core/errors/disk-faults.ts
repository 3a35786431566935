/** Why a file could not be read or written, and what to do if it was being written. */
export interface DiskFault {
  readonly reason: string;
  readonly wayOut: string;
}

const NOT_PERMITTED = { reason: "you lack the permission", wayOut: "Choose a folder of your own." };
const FILE_IN_THE_WAY = {
  reason: "a file is in the way of a folder",
  wayOut: "Move that file, or choose another path.",
};

/** By Node's error code. */
export const DISK_FAULTS: Readonly<Record<string, DiskFault>> = {
  EACCES: NOT_PERMITTED,
  EPERM: NOT_PERMITTED,
  ENOSPC: { reason: "the disk is full", wayOut: "Free some space, or choose a folder on another disk." },
  EDQUOT: { reason: "your quota on the disk is full", wayOut: "Free some space, or choose a folder on another disk." },
  EFBIG: {
    reason: "the file is too large for the disk",
    wayOut: "Give the option maxRecordsPerFile, for smaller files.",
  },
  EROFS: { reason: "the disk is read-only", wayOut: "Choose a folder on another disk." },
  ENOTDIR: FILE_IN_THE_WAY,
  EEXIST: FILE_IN_THE_WAY,
  EISDIR: { reason: "it is a folder", wayOut: "Name a file inside it." },
  ENOENT: { reason: "it is gone", wayOut: "Another program may have moved it. Try again." },
  ENOTEMPTY: { reason: "another program wrote there at the same time", wayOut: "Wait for it to end, and write again." },
  EBUSY: {
    reason: "another program has it open, or a disk is mounted there",
    wayOut: "Close that program, or name a new folder inside it.",
  },
  EXDEV: { reason: "a disk is mounted there", wayOut: "Name a new folder inside it." },
  ENAMETOOLONG: {
    reason: "a name is too long for the disk",
    wayOut: "Shorten the path, or the values of the columns in partitionBy.",
  },
  EMFILE: { reason: "too many files are open", wayOut: "Raise the limit with `ulimit -n`." },
  Z_DATA_ERROR: { reason: "its gzip data is damaged", wayOut: "Fetch the file again." },
  Z_BUF_ERROR: { reason: "its gzip data is cut short", wayOut: "Fetch the file again." },
  EIO: { reason: "the disk reported a fault", wayOut: "Choose a folder on another disk." },
};

export function diskFaultOf(error: unknown): DiskFault | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" && Object.hasOwn(DISK_FAULTS, code) ? DISK_FAULTS[code] : undefined;
}
