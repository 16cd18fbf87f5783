import { decoderFor } from '../../engine/data/read/text/encoding.ts';

/** Writes text in an encoding of one or two bytes a character, by turning its decoder around. */
export function encoderFor(encoding) {
  const decode = decoderFor(encoding);
  const bytesOf = new Map();
  const add = (...bytes) => {
    const letter = decode(Uint8Array.from(bytes));
    if (letter.length === 1 && !bytesOf.has(letter)) bytesOf.set(letter, bytes);
  };
  for (let first = 0; first < 256; first++) add(first);
  for (let first = 0x81; first < 255; first++) for (let second = 0x40; second < 255; second++) add(first, second);
  return (text) => Buffer.from([...text].flatMap((letter) => bytesOf.get(letter)));
}
