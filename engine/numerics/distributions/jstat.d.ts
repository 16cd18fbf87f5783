declare module 'jstat' {
  const jStat: { normal: Record<'inv' | 'pdf', (at: number, mean: number, deviation: number) => number> };
  export default jStat;
}
