// R's serialization format, versions 2 and 3 ("R Internals", section 1.8). Code is passed over, never run.
import { enforceLimit } from '../../../base/limits.ts';
import type { Cursor } from './cursor.ts';
import type { Decode } from './stored.ts';

export interface RObject {
  /** NaN is missing. */
  numbers?: Float64Array;
  /** The bytes of `numbers`, which bit64 uses for whole numbers. */
  bytes?: Buffer;
  strings?: (string | undefined)[];
  items?: RObject[];
  /** The names of a pairlist's items. */
  tags?: string[];
  attributes?: Map<string, RObject>;
}

const TYPE = {
  ...{ symbol: 1, environment: 4, special: 7, builtin: 8, characters: 9, logical: 10, integer: 13, real: 14 },
  ...{ complex: 15, string: 16, list: 19, expression: 20, bytecode: 21, pointer: 22, weak: 23, raw: 24, s4: 25 },
  ...{ compact: 238, sharedUse: 243, sharedDefinition: 244, nil: 254, reference: 255 },
};
/** Pairlists, closures, promises, calls and dots are all chains of pairs. */
const PAIRS = [2, 3, 5, 6, 17];
/** NULL, and the environments and markers that every session has. */
const CONSTANTS = [241, 242, 250, 251, 252, 253, TYPE.nil];
/** Persistent objects, packages and namespaces, which are stored by name. */
const BY_NAME = [247, 248, 249];
/** In byte code: pairs and calls, without and with attributes. */
const [CODE_PAIRS, CODE_PAIRS_WITH_ATTRIBUTES] = [
  [2, 6],
  [239, 240],
];
const FLAGS = { attributes: 1 << 9, tag: 1 << 10, latin1: 1 << 14 };
const MISSING_INTEGER = -(2 ** 31);

const asMap = ({ tags = [], items = [] }: RObject): Map<string, RObject> =>
  new Map(tags.map((tag, i) => [tag, items[i]]));

export class RReader {
  private readonly references: RObject[] = [];
  /** Cells that compact sequences have unfolded to. */
  private unfolded = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly decode: Decode,
  ) {}

  object(flags = this.integer()): RObject {
    const type = flags & 0xff;
    if (CONSTANTS.includes(type)) return {};
    if (type === TYPE.reference) return this.references[(flags >>> 8 || this.integer()) - 1] ?? this.fail();
    if (type === TYPE.symbol) return this.remembered({ strings: [this.string()] });
    if (PAIRS.includes(type)) return this.pairs(flags);
    if (type === TYPE.compact) return this.compact();
    if (BY_NAME.includes(type)) {
      this.integer();
      return this.remembered({ strings: this.cursor.list(this.integer(), () => this.string()) });
    }
    if (type === TYPE.environment) {
      this.integer();
      const environment = this.remembered({});
      this.cursor.list(4, () => this.object());
      return environment;
    }
    const object = this.content(type);
    if (flags & FLAGS.attributes) object.attributes = asMap(this.object());
    return object;
  }

  private content(type: number): RObject {
    const { cursor } = this;
    switch (type) {
      case TYPE.logical:
      case TYPE.integer: {
        const bytes = cursor.bytes(4 * this.integer());
        const numbers = new Float64Array(bytes.length / 4).map((_, i) => bytes.readInt32BE(4 * i));
        return { numbers: numbers.map((value) => (value === MISSING_INTEGER ? NaN : value)) };
      }
      case TYPE.real: {
        const bytes = cursor.bytes(8 * this.integer());
        return { bytes, numbers: new Float64Array(bytes.length / 8).map((_, i) => bytes.readDoubleBE(8 * i)) };
      }
      case TYPE.string:
        return { strings: cursor.list(this.integer(), () => this.string()) };
      case TYPE.list:
      case TYPE.expression:
        return { items: cursor.list(this.integer(), () => this.object()) };
      default:
        this.skip(type);
        return {};
    }
  }

  private skip(type: number): void {
    const { cursor } = this;
    if (type === TYPE.complex) cursor.bytes(16 * this.integer());
    else if ([TYPE.raw, TYPE.special, TYPE.builtin].includes(type)) cursor.bytes(this.integer());
    else if (type === TYPE.pointer || type === TYPE.weak) {
      this.remembered({});
      if (type === TYPE.pointer) cursor.list(2, () => this.object());
    } else if (type === TYPE.bytecode) {
      this.integer();
      this.skipBytecode();
    } else if (type !== TYPE.s4) this.fail();
  }

  private skipBytecode(): void {
    this.object();
    this.cursor.list(this.integer(), () => {
      const type = this.integer();
      if (type === TYPE.bytecode) this.skipBytecode();
      else this.skipConstant(type);
    });
  }

  private skipConstant(given: number): void {
    if (given === TYPE.sharedUse) return void this.integer();
    if (given === TYPE.sharedDefinition) this.integer();
    const type = given === TYPE.sharedDefinition ? this.integer() : given;
    if (CODE_PAIRS_WITH_ATTRIBUTES.includes(type)) this.object();
    else if (!CODE_PAIRS.includes(type)) return void this.object();
    this.object();
    this.cursor.list(2, () => this.skipConstant(this.integer()));
  }

  private pairs(first: number): RObject {
    const [items, tags]: [RObject[], string[]] = [[], []];
    let flags = first;
    for (; PAIRS.includes(flags & 0xff); flags = this.integer()) {
      if (flags & FLAGS.attributes) this.object();
      tags.push((flags & FLAGS.tag && this.object().strings?.[0]) || '');
      items.push(this.object());
    }
    this.object(flags);
    return { items, tags };
  }

  /** R keeps 1:n, sorted vectors and as.character(numbers) in forms of their own. */
  private compact(): RObject {
    const [kind, state, attributes] = [
      this.object().items?.[0].strings?.[0] ?? '',
      this.object(),
      asMap(this.object()),
    ];
    const inner = state.items?.[0];
    if (/^compact_(int|real)seq$/.test(kind) && state.numbers) {
      const [length, start, step] = state.numbers;
      enforceLimit('rows', length, 'A sequence in the R file', 'Save only the data frame.');
      enforceLimit('cells', (this.unfolded += length), 'The R file', 'Save only the data frame.');
      return { numbers: new Float64Array(length).map((_, i) => start + i * step), attributes };
    }
    if (kind !== 'deferred_string' || !inner?.numbers) return { ...(kind.startsWith('wrap_') && inner), attributes };
    const spelled = (value: number): string | undefined =>
      Number.isNaN(value) ? undefined : String(Number(value.toPrecision(15)));
    return { strings: Array.from(inner.numbers, spelled), attributes };
  }

  private string(): string | undefined {
    const [flags, length] = [this.integer(), this.integer()];
    if ((flags & 0xff) !== TYPE.characters) this.fail();
    if (length < 0) return undefined;
    const bytes = this.cursor.bytes(length);
    return flags & FLAGS.latin1 ? bytes.toString('latin1') : this.decode(bytes);
  }

  private remembered(object: RObject): RObject {
    this.references.push(object);
    return object;
  }

  private integer(): number {
    return this.cursor.number('Int32');
  }

  private fail(): never {
    throw new RangeError('an object of an unknown kind');
  }
}
