const RESERVED =
  /^(_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_skip|str\d*|strL|using|with)$/;
const LONGEST = 32;

export function isStataName(name: string): boolean {
  return /^[\p{L}_][\p{L}\d_]*$/u.test(name) && name.length <= LONGEST && !RESERVED.test(name);
}

/** For each name, one that Stata takes. Names that it takes already are left alone. */
export function stataNames(names: readonly string[]): Map<string, string> {
  const taken = new Set(names.filter(isStataName));
  return new Map(
    names.map((name) => {
      if (isStataName(name)) return [name, name];
      const cleaned = name
        .replace(/[^\p{L}\d_]+/gu, '_')
        .replace(/^_+|_+$/g, '')
        .slice(0, LONGEST - 6);
      const base = isStataName(cleaned) ? cleaned : `v${cleaned}`;
      let free = base;
      for (let n = 2; taken.has(free); n++) free = `${base}_${n}`;
      taken.add(free);
      return [name, free];
    }),
  );
}
