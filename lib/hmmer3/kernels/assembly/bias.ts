// The bias filter's Forward sum, in double precision and so without a logarithm for each residue.
//
//   plain(i)  = plain(i−1) · plainLoop + biased(i−1) · biasedLeave
//   biased(i) = (plain(i−1) · plainLeave + biased(i−1) · biasedLoop) · odds(x_i)
//
// Each step must wait for the one before. So one lane runs this over the first half of the residues, while the other
// runs its transpose back from the end: the same recurrence, with the two ways of leaving exchanged.

const FIRST_PLAIN: f32 = 0.999, FIRST_BIASED: f32 = 0.001;
/** Odds are below 100, so this many residues cannot take a sum from LARGE to overflow. */
const STRETCH: usize = 64;
const LARGE = 1e100;

/** `odds` has a double for each code. There is at least one residue. */
export function biasLogOdds(
  odds: usize, residue: usize, end: usize, plainLoop: f64, plainLeave: f64, biasedLoop: f64, biasedLeave: f64,
): f64 {
  const first = <f64>FIRST_BIASED * load<f64>(odds + 8 * <usize>load<u8>(residue));
  let last = end - 1;
  if (residue == last) return Math.log(<f64>FIRST_PLAIN + first);
  let plain = f64x2(FIRST_PLAIN, 1), biased = f64x2(first, load<f64>(odds + 8 * <usize>load<u8>(last)));
  const stays = f64x2.splat(plainLoop), loops = f64x2.splat(biasedLoop);
  const toPlain = f64x2(biasedLeave, plainLeave), toBiased = f64x2(plainLeave, biasedLeave);
  let total = 0.0;
  while (last - residue > 2) {
    for (let steps = min((last - residue - 1) >> 1, STRETCH); steps > 0; steps--) {
      const ahead = v128.load64_zero(odds + 8 * <usize>load<u8>(++residue));
      const emission = v128.load64_lane(odds + 8 * <usize>load<u8>(--last), ahead, 1);
      const next = f64x2.add(f64x2.mul(plain, stays), f64x2.mul(biased, toPlain));
      const entered = f64x2.mul(plain, f64x2.mul(toBiased, emission));
      biased = f64x2.add(entered, f64x2.mul(biased, f64x2.mul(loops, emission)));
      plain = next;
    }
    const sums = f64x2.add(plain, biased);
    if (!v128.any_true(f64x2.gt(sums, f64x2.splat(LARGE)))) continue;
    total += Math.log(f64x2.extract_lane(sums, 0)) + Math.log(f64x2.extract_lane(sums, 1));
    plain = f64x2.div(plain, sums);
    biased = f64x2.div(biased, sums);
  }

  // The halves meet, with a residue between them or none.
  const emission = load<f64>(odds + 8 * <usize>load<u8>(residue + 1));
  let inPlain = f64x2.extract_lane(plain, 0), inBiased = f64x2.extract_lane(biased, 0);
  for (let between = last - residue; between > 0; between--) {
    const next = inPlain * plainLoop + inBiased * biasedLeave;
    inBiased = (inPlain * plainLeave + inBiased * biasedLoop) * (between > 1 ? emission : 1);
    inPlain = next;
  }
  return total + Math.log(inPlain * f64x2.extract_lane(plain, 1) + inBiased * f64x2.extract_lane(biased, 1));
}
