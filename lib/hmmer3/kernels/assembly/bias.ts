// The bias filter's Forward sum, in double precision and so without a logarithm for each residue.
//
//   plain(i)  = plain(i−1) · plainLoop + biased(i−1) · biasedLeave
//   biased(i) = (plain(i−1) · plainLeave + biased(i−1) · biasedLoop) · odds(x_i)

const FIRST_PLAIN: f32 = 0.999, FIRST_BIASED: f32 = 0.001;
/** Odds are below 100, so this many residues cannot take a sum from LARGE to overflow. */
const STRETCH: usize = 64;
const LARGE = 1e100;

/** `odds` has a double for each code. There is at least one residue. */
export function biasLogOdds(
  odds: usize, residue: usize, end: usize, plainLoop: f64, plainLeave: f64, biasedLoop: f64, biasedLeave: f64,
): f64 {
  let plain = <f64>FIRST_PLAIN;
  let biased = <f64>FIRST_BIASED * load<f64>(odds + 8 * <usize>load<u8>(residue++));
  let total = 0.0;
  while (residue < end) {
    for (const stop = min(end, residue + STRETCH); residue < stop; residue++) {
      const emission = load<f64>(odds + 8 * <usize>load<u8>(residue));
      const next = plain * plainLoop + biased * biasedLeave;
      biased = plain * (plainLeave * emission) + biased * (biasedLoop * emission);
      plain = next;
    }
    const sum = plain + biased;
    if (sum < LARGE) continue;
    total += Math.log(sum);
    plain /= sum;
    biased /= sum;
  }
  return total + Math.log(plain + biased);
}
