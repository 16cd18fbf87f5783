/** How long a journey waits for one step. PANELIST_PATIENCE shortens it, in seconds, while one is being written. */
export const PATIENCE_MS = 1000 * Number(process.env.PANELIST_PATIENCE ?? 30);
