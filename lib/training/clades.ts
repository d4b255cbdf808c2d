// The weights of Gerstein, Sonnhammer and Chothia (1994): weight flows from a tree's root down to its leaves, and
// divides at each join by the length of the branches on either side.

export interface Clade {
  height: number;
  /** The length of all the branches below it. */
  branches: number;
  leaves: number;
  parent?: Clade;
  /** Its share of its parent's weight. */
  share: number;
}

export function newLeaf(): Clade {
  return { height: 0, branches: 0, leaves: 1, share: 1 };
}

export function joinClades(left: Clade, right: Clade, height: number): Clade {
  const mass = (child: Clade): number => Math.max(height - child.height, 0) + child.branches;
  const parent = { height, branches: mass(left) + mass(right), leaves: left.leaves + right.leaves, share: 1 };
  for (const child of [left, right]) {
    child.parent = parent;
    child.share = parent.branches > 0 ? mass(child) / parent.branches : child.leaves / parent.leaves;
  }
  return parent;
}

/** A leaf's share of the whole tree's weight. */
export function leafWeight(leaf: Clade): number {
  let weight = 1;
  for (let clade: Clade | undefined = leaf; clade; clade = clade.parent) weight *= clade.share;
  return weight;
}
