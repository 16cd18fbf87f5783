export const CHANNELS = {
  call: 'panelist:call',
  event: 'panelist:event',
  pick: 'panelist:pick',
  drop: 'panelist:drop',
  quit: 'panelist:quit',
} as const;
