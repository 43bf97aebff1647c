const NONE: ReadonlySet<never> = new Set();

/** A set that mostly stays empty. An empty `Set` takes some 200 bytes, and every declaration has several. */
export class LazySet<Item> implements Iterable<Item> {
  private items: Set<Item> | undefined;

  get size(): number {
    return this.items?.size ?? 0;
  }

  add(item: Item): void {
    (this.items ??= new Set()).add(item);
  }

  has(item: Item): boolean {
    return this.items?.has(item) ?? false;
  }

  [Symbol.iterator](): Iterator<Item> {
    return (this.items ?? NONE).values();
  }
}
