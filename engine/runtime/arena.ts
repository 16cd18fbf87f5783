// One piece of shared memory, into which each job copies what other threads must see. It is used again by the next job,
// because shared memory puts no pressure on the garbage collector, and new pieces would pile up.
type Numbers = Float64Array | Int32Array;

/** Smaller arrays travel in the message itself. */
const FEWEST_COPIED = 1024;

let arena = new SharedArrayBuffer(0);

export function dropArena(): void {
  arena = new SharedArrayBuffer(0);
}

class Room {
  constructor(readonly length: number) {}
}

/** Stands for that many zeros in what `copiedToArena` takes. */
export const roomInArena = (length: number): Float64Array => new Room(length) as unknown as Float64Array;

export const isShared = ({ buffer }: Numbers): boolean => buffer instanceof SharedArrayBuffer;

const isCopied = (value: unknown): value is Numbers =>
  (value instanceof Float64Array || value instanceof Int32Array) && !isShared(value) && value.length >= FEWEST_COPIED;

/** With `replace` applied to each array that belongs in the arena, among lists and plain objects. */
function replaced(value: unknown, replace: (piece: Numbers | Room) => unknown): unknown {
  if (value instanceof Room || isCopied(value)) return replace(value);
  if (Array.isArray(value)) return value.map((item) => replaced(item, replace));
  if ((value as object | undefined)?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, replaced(item, replace)]));
}

/** The copies last until the next call. */
export function copiedToArena<Value>(value: Value): Value {
  const places = new Map<Numbers | Room, number>();
  let bytes = 0;
  replaced(value, (piece) => {
    if (places.has(piece)) return;
    places.set(piece, bytes);
    bytes += 8 * Math.ceil(piece instanceof Int32Array ? piece.length / 2 : piece.length);
  });
  // Pages that are never written cost nothing.
  if (bytes > arena.byteLength) arena = new SharedArrayBuffer(4 * bytes);
  const copies = new Map(
    [...places].map(([piece, place]) => {
      const copy =
        piece instanceof Int32Array
          ? new Int32Array(arena, place, piece.length)
          : new Float64Array(arena, place, piece.length);
      if (piece instanceof Room) copy.fill(0);
      else copy.set(piece);
      return [piece, copy];
    }),
  );
  return replaced(value, (piece) => copies.get(piece)) as Value;
}
