// Clusters the segments of sampled paths by single linkage, and gives each well-supported cluster's envelope.
// It goes from left to right, so that a segment meets only the clusters that reach it. plain/clusters.ts has the rules.

/** A segment has its path, its first and last residue and node, and the next segment of a list. */
export const PATH = 0, FROM: usize = 4, TO: usize = 8, FIRST_NODE: usize = 12, LAST_NODE: usize = 16, NEXT = 20;
export const SEGMENT_BYTES: usize = 24;
/** A cluster has a list of members, the last residue of any of them, and the length of the shortest. */
const HEAD = 0, TAIL = 4, REACH = 8, SHORTEST = 12, CLUSTER_BYTES: usize = 16;

const PATHS = 200, LEAST_SUPPORT = 50, RAREST_END = 50, MOST_DIAGONAL_SHIFT = 4;
const SEEN = memory.data(PATHS);

@inline function field(segment: usize, name: usize): i32 {
  return load<i32>(segment + name);
}

@inline function isMostOf(overlap: i32, whole: i32): bool {
  return 5 * <i64>overlap >= 4 * <i64>whole;
}

@inline function lengthOf(segment: usize, from: usize, to: usize): i32 {
  return field(segment, to) - field(segment, from) + 1;
}

/** `spare` is what the overlap counts beyond the difference of its ends. */
@inline function overlapMostly(a: usize, b: usize, from: usize, to: usize, spare: i32): bool {
  const overlap = min(field(a, to), field(b, to)) - max(field(a, from), field(b, from)) + spare;
  return isMostOf(overlap, min(lengthOf(a, from, to), lengthOf(b, from, to)));
}

@inline function areNear(a: usize, b: usize, residue: usize, node: usize): bool {
  return abs(field(a, residue) - field(a, node) - field(b, residue) + field(b, node)) <= MOST_DIAGONAL_SHIFT;
}

function linksTo(cluster: usize, segment: usize): bool {
  const shortest = min(load<i32>(cluster, SHORTEST), lengthOf(segment, FROM, TO));
  if (!isMostOf(load<i32>(cluster, REACH) - field(segment, FROM) + 1, shortest)) return false;
  for (let member = load<usize>(cluster, HEAD); member; member = load<usize>(member, NEXT)) {
    if (!areNear(member, segment, FROM, FIRST_NODE) && !areNear(member, segment, TO, LAST_NODE)) continue;
    if (!overlapMostly(member, segment, FROM, TO, 1)) continue;
    if (overlapMostly(member, segment, FIRST_NODE, LAST_NODE, 0)) return true;
  }
  return false;
}

/** The value that is common enough and furthest `outward`; failing that, the lowest of the most frequent. */
function consensus(head: usize, name: usize, leastCount: i32, outward: i32, counts: usize): i32 {
  for (let member = head; member; member = load<usize>(member, NEXT)) {
    const count = counts + 4 * field(member, name);
    store<i32>(count, load<i32>(count) + 1);
  }
  let common = 0, mode = 0, modeCount = 0;
  for (let member = head; member; member = load<usize>(member, NEXT)) {
    const value = field(member, name), count = load<i32>(counts + 4 * value);
    store<i32>(counts + 4 * value, 0);
    if (count >= leastCount && (common == 0 || outward * (value - common) > 0)) common = value;
    if (count > modeCount || (count == modeCount && value < mode)) {
      mode = value;
      modeCount = count;
    }
  }
  return common > 0 ? common : mode;
}

/** Appends the cluster's envelope, if it has one: its ends, its support and its first path. Returns the list's end. */
function addEnvelope(head: usize, counts: usize, list: usize): usize {
  memory.fill(SEEN, 0, PATHS);
  let support = 0, firstPath = PATHS;
  for (let member = head; member; member = load<usize>(member, NEXT)) {
    const path = load<i32>(member, PATH);
    support += 1 - load<u8>(SEEN + path);
    store<u8>(SEEN + path, 1);
    firstPath = min(firstPath, path);
  }
  if (support < LEAST_SUPPORT) return list;
  const least = (support + RAREST_END - 1) / RAREST_END;
  const from = consensus(head, FROM, least, -1, counts), to = consensus(head, TO, least, 1, counts);
  const firstNode = consensus(head, FIRST_NODE, least, -1, counts);
  if (from > to || firstNode > consensus(head, LAST_NODE, least, 1, counts)) return list;
  v128.store(list, i32x4(from, to, support, firstPath));
  return list + 16;
}

/**
 * `starts` and `counts` are zeros, a word for each residue or node and one more. `open` has room for a cluster for each
 * segment. Returns the end of the list of envelopes.
 */
export function clusterSegments(
  segments: usize, end: usize, residues: i32, starts: usize, counts: usize, open: usize, list: usize,
): usize {
  for (let segment = segments; segment < end; segment += SEGMENT_BYTES) {
    store<usize>(segment, load<usize>(starts + 4 * field(segment, FROM)), NEXT);
    store<usize>(starts + 4 * field(segment, FROM), segment);
  }
  let openEnd = open;
  for (let from = 1; from <= residues; from++) {
    for (let segment = load<usize>(starts + 4 * from); segment;) {
      const following = load<usize>(segment, NEXT);
      let tail = segment, reach = field(segment, TO), shortest = lengthOf(segment, FROM, TO), kept = open;
      store<usize>(segment, 0, NEXT);
      for (let cluster = open; cluster < openEnd; cluster += CLUSTER_BYTES) {
        if (load<i32>(cluster, REACH) < from) {
          list = addEnvelope(load<usize>(cluster, HEAD), counts, list);
        } else if (linksTo(cluster, segment)) {
          store<usize>(tail, load<usize>(cluster, HEAD), NEXT);
          tail = load<usize>(cluster, TAIL);
          reach = max(reach, load<i32>(cluster, REACH));
          shortest = min(shortest, load<i32>(cluster, SHORTEST));
        } else {
          v128.store(kept, v128.load(cluster));
          kept += CLUSTER_BYTES;
        }
      }
      v128.store(kept, i32x4(<i32>segment, <i32>tail, reach, shortest));
      openEnd = kept + CLUSTER_BYTES;
      segment = following;
    }
  }
  for (; open < openEnd; open += CLUSTER_BYTES) list = addEnvelope(load<usize>(open, HEAD), counts, list);
  return list;
}
