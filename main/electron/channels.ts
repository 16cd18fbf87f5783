export const CHANNELS = {
  call: 'panelist:call',
  event: 'panelist:event',
  pick: 'panelist:pick',
  drop: 'panelist:drop',
  listen: 'panelist:listen',
  quit: 'panelist:quit',
} as const;
