//! Every operation against the portable one, on each instruction set that this processor has.

use super::*;
use crate::Random;

#[derive(Clone, Copy)]
struct Everything<'a>(&'a [Block; LANES], u16);

impl Kernel for Everything<'_> {
    type Output = (Vec<Block>, Vec<i64>);

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Self(rows, mask) = self;
        let (a, b, c) = (lanes.load(&rows[0]), lanes.load(&rows[1]), lanes.load(&rows[2]));
        let mut vectors = vec![lanes.add(a, b), lanes.sub(a, b), lanes.min(a, b), lanes.max(a, b)];
        vectors.extend([lanes.and(a, b), lanes.pair_lows(a, b)]);
        vectors.extend([lanes.sub_pairs(a, b), lanes.add_dot(c, a, b), lanes.splat(rows[3].0[0])]);
        vectors.extend([
            lanes.saturating_sub_pairs(a, b),
            lanes.shift_right(a, u32::from(mask % 32)),
            lanes.gather(&rows[1].0[..11], a),
            lanes.gather(&rows[1].0[..11], lanes.and(a, lanes.splat(15))),
            lanes.row_sums(rows),
        ]);
        vectors.extend(lanes.columns(rows, false).into_iter().chain(lanes.columns(rows, true)));
        for blocks in 1..=4 {
            let halves: [u16; 2 * LANES] = bytemuck::cast(rows[4]);
            let indices = bytemuck::cast(halves.map(|half| half % (32 * blocks as u16)));
            vectors.push(lanes.look_up(&rows[..blocks], lanes.load(&indices)));
        }
        let mut kept = [0; LANES];
        lanes.compress(a, mask, &mut kept);
        let differing = lanes.differing(&bytemuck::cast(rows[0]), &bytemuck::cast(rows[1]));
        let mut numbers = vec![lanes.less(a, b).into(), lanes.less_as_floats(a, b).into()];
        numbers.extend([i64::from(differing), lanes.sum(a).into(), lanes.least(a).into()]);
        numbers.extend(lanes.negative(&lanes.columns(rows, false)).map(i64::from));
        numbers.extend(kept[..mask.count_ones() as usize].iter().map(|&x| i64::from(x)));
        (vectors.into_iter().map(|vector| lanes.to_block(vector)).collect(), numbers)
    }
}

#[test]
fn every_set_gives_what_the_portable_one_does() {
    let random = &mut Random::new(1);
    for _ in 0..2000 {
        // The extremes make ties and overflows common.
        let mut half =
            |_| [0, -1, i16::MIN, i16::MAX, random.bits() as i16][random.below(8).min(4)];
        let rows =
            std::array::from_fn(|_| bytemuck::cast(std::array::from_fn::<_, 32, _>(&mut half)));
        let kernel = Everything(&rows, random.bits() as u16);
        for set in InstructionSet::available() {
            assert_eq!(set.run(kernel), InstructionSet::Portable.run(kernel), "{}", set.name());
        }
    }
}
