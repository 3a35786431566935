/** Names the most megabytes that a kernel may hold. */
export const MEMORY_LIMIT_VARIABLE = "KINDLAB_MEMORY_LIMIT";
