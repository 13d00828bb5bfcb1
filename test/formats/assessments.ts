// Small invented assessment files. The report's figures come from running its population year by
// year. Its rates and weights all differ, so that a reader which mixes two up gets other figures.

const M = { 1: [0.4, 0.3, 0.22, 0.19], 2: [0.47, 0.33, 0.27, 0.24] };
const FECUND = [0, 0.23, 1.1, 2.05];
/** `dying` is the share of the selected fish that die, and `dyingWeight` that of their weight. */
const FLEETS = [
  {
    f: 0.2,
    selected: [0, 0.45, 0.9, 1],
    weight: [0.11, 1.05, 2.1, 3.2],
    dying: [0.31, 0.52, 0.83, 0.96],
    dyingWeight: [0.36, 0.61, 0.88, 0.98],
  },
  {
    f: 0.13,
    selected: [0, 0.95, 0.55, 0.17],
    weight: [0.09, 0.81, 1.5, 2.6],
    dying: [0.42, 0.66, 0.78, 0.91],
    dyingWeight: [0.49, 0.72, 0.86, 0.94],
  },
];
const TIMING = 0.25;
const RECRUITS = 1000;
const PLATOONS = [0.25, 0.75];
const MORPHS = [1, 2].flatMap((sex) =>
  PLATOONS.map((part, k) => ({ sex, platoon: k + 1, part, size: 0.8 + 0.4 * k })),
);

/** At the start of the year, for a morph of size 1. */
const START_WEIGHT = [0.04, 0.6, 1.4, 2.7];

function steadyState(effort, recruitsOf, females) {
  let numbers = MORPHS.map(() => [100, 100, 100, 100]);
  let [spawning, dead] = [0, 0];
  /** What happens to each morph and age in the last year. */
  let classes = [];
  for (let year = 0; year < 1500; year++) {
    const recruits = recruitsOf(spawning || 1);
    [spawning, dead, classes] = [0, 0, []];
    numbers = MORPHS.map(({ sex, part, size }, i) => {
      const alive = numbers[i].with(0, recruits * part * (sex === 1 ? females : 1 - females));
      const next = [0, 0, 0, 0];
      alive.forEach((count, j) => {
        const rates = FLEETS.map(({ f, selected, dying }) => effort * f * selected[j] * dying[j]);
        const z = M[sex][j] + rates[0] + rates[1];
        if (sex === 1) spawning += count * Math.exp(-TIMING * z) * FECUND[j] * size;
        for (const { f, selected, weight, dyingWeight } of FLEETS) {
          const met = ((count * effort * f * selected[j]) / z) * (1 - Math.exp(-z));
          dead += met * weight[j] * size * dyingWeight[j];
        }
        next[Math.min(j + 1, 3)] += count * Math.exp(-z);
        classes.push({ j, count, size, m: M[sex][j], z });
      });
      return next;
    });
  }
  return { spawning, dead, classes };
}

/** The F of a steady state under each label of F_report_basis. The summary age is 2. */
function annualF({ dead, classes }) {
  const total = (from, to, of) =>
    classes.reduce((sum, one) => sum + (one.j >= from && one.j <= to ? one.count * of(one) : 0), 0);
  const zLessM = (from, to) =>
    Math.log(total(from, to, ({ m }) => Math.exp(-m)) / total(from, to, ({ z }) => Math.exp(-z)));
  return {
    "Exploit(bio)": dead / total(2, 3, ({ j, size }) => START_WEIGHT[j] * size),
    "Exploit(num)":
      total(0, 3, ({ m, z }) => (1 - m / z) * (1 - Math.exp(-z))) / total(2, 3, () => 1),
    "sum(full_Fs)": FLEETS[0].f + FLEETS[1].f,
    "Z-M;_for_ages_1_2": zLessM(1, 2),
    "Z-M;_for_ages_unweighted_1_2": (zLessM(1, 1) + zLessM(2, 2)) / 2,
  };
}

/** The sections that define the report's measure of F. */
function measureSections(measure, fished, isNew) {
  const weights = [1997, 2000].flatMap((year) =>
    MORPHS.map(
      ({ size }, i) =>
        `${i + 1} ${year} 1 ${START_WEIGHT.map((w) => w * size * (year - 1996)).join(" ")}`,
    ),
  );
  return `F_${isNew ? "std_" : ""}report_basis: (F)/(Fmsy);_with_F=${measure}
${isNew ? "annF" : " Fstd"}_MSY ${annualF(fished)[measure]} 1

TIME_SERIES report:16  BioSmry_age:_2  Continuous_F

MEAN_BODY_WT(Begin) report:48
Morph Yr Seas 0 1 2 3
${weights.join("\n")}

`;
}

/**
 * `isNew` gives the headings of 3.30.24. `anchor` moves the curve off the unfished stock. `measure`
 * is the label of the report's measure of F.
 */
export function report({ curve = 3, isNew = false, females = 0.5, anchor = 1, measure = "" } = {}) {
  const virgin = anchor * steadyState(0, () => RECRUITS, females).spawning;
  const recruitsOf = {
    2: (a) => RECRUITS * (a / virgin) * Math.exp(1.5 * (1 - a / virgin)),
    3: (a) => (2.8 * RECRUITS * a) / (0.3 * virgin + 2.5 * a),
    4: () => RECRUITS,
  }[curve];
  const parameter = curve === 2 ? 1.5 : 0.7;
  const [unfished, fished] = [0, 1].map((effort) => steadyState(effort, recruitsOf, females));
  const row = (factor, fleet, year, { sex }, i, numbers) =>
    `${factor} ${fleet} ${year} 1 ${sex} ${i + 1} ${year}_${factor} ${numbers.join(" ")}`;
  const selex = MORPHS.flatMap((morph, i) => [
    ...(morph.sex === 1
      ? [1997, 2000].map((year) =>
          row(
            "Fecund",
            "NA",
            year,
            morph,
            i,
            FECUND.map((eggs) => eggs * morph.size * (year - 1996)),
          ),
        )
      : []),
    ...FLEETS.flatMap(({ f, selected, weight, dying, dyingWeight }, k) => [
      row("Asel2", k + 1, 1997, morph, i, selected),
      row(
        "F",
        k + 1,
        1997,
        morph,
        i,
        selected.map((s) => s * f),
      ),
      row(
        "bodywt",
        k + 1,
        1997,
        morph,
        i,
        weight.map((w) => w * morph.size),
      ),
      ...[
        ["_nums", 2, dying],
        ["*wt", 7, dyingWeight],
      ].flatMap(([unit, scale, shares]) => [
        row(
          `sel${unit}`,
          k + 1,
          2021,
          morph,
          i,
          shares.map((_, j) => scale + j),
        ),
        row(
          `dead${unit}`,
          k + 1,
          2021,
          morph,
          i,
          shares.map((share, j) => (scale + j) * share),
        ),
      ]),
    ]),
  ]);
  return `#V3.30.${isNew ? 24 : 21}.00;_safe;_Stock_Synthesis

DEFINITIONS report:1
N_seasons: 1
${isNew ? "spawntiming as frac. of year" : "Spawn_timing_in_season"}: ${TIMING}
N_areas: 1
Start_year: 2000
Fleet fleet_type timing area Fleet_name
1  1 -1 1 trawl
2  1 -1 1 line

DERIVED_QUANTITIES report:6
SSB_unfished ${unfished.spawning} 1
Recr_unfished ${recruitsOf(unfished.spawning)} 1
SSB_MSY ${fished.spawning} 1
Dead_Catch_MSY ${fished.dead} 1
${isNew ? `R0_for_SRR_bench ${RECRUITS} 1\nSSB_for_SRR_bench ${virgin} 1\n` : ""}
RECRUITMENT_DIST_Bmark
Settle# settle_timing# G_pattern Area Settle_Month Seas Age Time_w/in_seas ${isNew ? "recr_dist_F recr_dist_M" : "Frac/sex"}
1 1 1 1 1 1 0 0 ${females}${isNew ? ` ${1 - females}` : ""}
#
MORPH_INDEXING report:11
Index GP Sex BirthSeas Platoon Platoon_Dist Sex*GP Sex*GP*Settle
${MORPHS.map(({ sex, platoon, part }, i) => `${i + 1} 1 ${sex} 1 ${platoon} ${part} ${sex} ${sex}`).join("\n")}

Info: F_Method:=3;.Continuous_F
${isNew ? `SPAWN_RECRUIT report:19\n${curve} # SR_Function\n# 1 SR_LN(R0) 6.9 1 -\n# 2 SR_BH_steep ${parameter} -4 -` : `SPAWN_RECRUIT report:19  Function: ${curve}\n6.9 Ln(R0) 1000\n${parameter} steepness`}

AGE_SELEX report:32
Factor Fleet Yr Seas Sex Morph Label  0 1 2 3
${selex.join("\n")}

${isNew ? "Natural_Mortality report:43\nMethod: 0\nArea Bio_Pattern Sex Settlement Era 0 1 2 3" : "Natural_Mortality_Bmark\nBio_Pattern Sex Settlement Seas 0 1 2 3"}
${[1, 2].map((sex) => (isNew ? `1 1 ${sex} 1 VIRG 9 9 9 9\n1 1 ${sex} 1 BENCH ` : `1 ${sex} 1 1 `) + M[sex].join(" ")).join("\n")}

${measure && measureSections(measure, fished, isNew)}`;
}

export const vpa = (code, form, body, years = "2017 2020", ages = "1 3") =>
  `A title\n1 ${code}\n${years}\n${ages}\n${form}\n${body}\n`;

/** In 2018 to 2020, its means are those of `STOCK_TABLE`. */
export const STOCK = {
  "west.txt": vpa(4, 1, "9 9 9\n1 2 3\n1.5 2 4\n0.5 2 5"),
  "weca.txt": vpa(3, 2, "1.5 2.5 4.5"),
  "natmor.txt": vpa(5, 5, "9\n0.1\n0.2\n0.3"),
  "matprop.txt": vpa(6, 2, "0 0.5 1"),
  "fprop.txt": vpa(7, 3, "0.1"),
  "mprop.txt": vpa(8, 3, "0.25"),
  "harvest.txt": vpa(11, 1, "9 9 9\n0.1 0.3 0.4\n0.1 0.3 0.5\n0.1 0.3 0.6"),
};
export const STOCK_TABLE =
  "age,M,fecundity,value,selectivity\n1,0.2,0,1.5,0.1\n2,0.2,1,2.5,0.3\n3+,0.2,4,4.5,0.5\n";
export const INDEX =
  "A stock\n1\n****\n****\nWECA.TXT\nwest.txt\nnatmor.txt\nmatprop.txt\nfprop.txt\nmprop.txt\n";
