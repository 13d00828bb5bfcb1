import { paginate, type Table, type TableCell } from "../src/render/table.js";
import { distinct, markOf, type Series, seriesOf, timeRatio, typicalTime } from "./results.js";
import { SINGLE_LPS, solverInfo, WHOLE_RIVALS } from "./solvers.js";

/** The rows of the fastest of some rivals, among those that were right on every instance. */
export function strongestOf(rows: Series, rivals: readonly string[]): Series {
  const timed = rivals
    .map((rival) => seriesOf(rows, rival))
    .filter((series) => markOf(series) === undefined);
  return timed.sort((x, y) => typicalTime(x) - typicalTime(y)).at(0) ?? [];
}

/** Each size, and the given models together. */
export function headlineSettings(all: Series): { name: string; rows: Series }[] {
  const sized = all.filter((row) => row.section === "sizes");
  const models = all.filter((row) => row.section === "models");
  const names = distinct(models.map((row) => row.setting));
  return [
    ...distinct(sized.map((row) => row.setting)).map((name) => ({
      name,
      rows: sized.filter((row) => row.setting === name),
    })),
    ...(names.length > 0
      ? [{ name: names.length === 1 ? names[0] : `${names.length} models`, rows: models }]
      : []),
  ];
}

export function strongestTables(all: Series): Table[] {
  const kinds = [
    { name: "strongest", title: "The strongest rival for the whole problem", rivals: WHOLE_RIVALS },
    {
      name: "strongest-lp",
      title: "The strongest single LP, handed the optimal a",
      rivals: SINGLE_LPS,
    },
  ];
  return kinds.flatMap(({ name, title, rivals }) => {
    const body = headlineSettings(all).flatMap((setting): TableCell[][] => {
      const rival = strongestOf(setting.rows, rivals);
      const ratios = ["compact", "certified"].flatMap(
        (ours) => timeRatio(rival, seriesOf(setting.rows, ours)) ?? [],
      );
      if (ratios.length < 2) return [];
      const libraries = distinct(rival.map(({ variant }) => variant.split(" ")[0]))
        .sort()
        .join(", ");
      return [
        [
          setting.name,
          `${solverInfo(rival[0].solver).label} (${libraries})`,
          ...ratios.map((ratio): TableCell => ({ ...ratio, style: "measure" })),
        ],
      ];
    });
    const caption = `How many times as long it takes as saddle's compact answer, without and with the certificate: geometric means of paired ratios, with 95% bootstrap intervals. It is the fastest of these that was timed and right: ${rivals.map((rival) => solverInfo(rival).label).join("; ")}.`;
    return paginate(
      {
        name,
        title,
        caption,
        header: ["setting", "rival", "solve", "solve and certify"],
        rows: body,
      },
      6,
      20,
    );
  });
}
