import fs from "node:fs";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import iconv from "iconv-lite";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { generateSized } from "../../src/generators/cases.js";
import { report, STOCK } from "../formats/assessments.js";
import { cli, expectRefusal, lacks, MAIN, read, ROOT, run, scratch } from "../helpers.js";

const TABLE = "age,M,mx,weight\n1,0.4,0,1\n2,0.3,2,2\n3,0.3,4,3\n";
const folder = scratch({ "my fish.csv": TABLE });

it("is one file of under 3 MB, and replaces none of yours", () => {
  expect(cli(["page", "--out", "page.html"], folder).status).toBe(0);
  expect(fs.statSync(`${folder}/page.html`).size).toBeLessThan(3e6);
  expectRefusal(cli(["page", "--out", "page.html"], folder), /--force/);
});

describe.skipIf(lacks("chromium"))("in Chromium", () => {
  let browser, page;
  const troubles = [];
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: run("sh", ["-c", "command -v chromium"]).stdout.trim(),
    });
    page = await (await browser.newContext({ offline: true })).newPage();
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("dialog", () => troubles.push("a dialog"));
    page.on(
      "request",
      (request) => /^(?:file|data|blob):/.test(request.url()) || troubles.push(request.url()),
    );
    await page.goto(`file://${folder}/page.html`);
  });
  afterEach(() => expect(troubles.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  const text = (id) => page.locator(`#${id}`).textContent();
  const certified = () => page.waitForSelector("[data-status=certified] #figures:not(:disabled)");
  const solved = () =>
    page.waitForSelector(
      ":is([data-status=certified], [data-status=illustration]) #figures:not(:disabled)",
    );
  const stopped = () => page.waitForSelector("[data-status=stopped]");
  const click = (name) => page.getByRole("button", { name }).click();
  const drop = (files) =>
    page.evaluate(
      (entries) => {
        const dataTransfer = new globalThis.DataTransfer();
        for (const [name, base64] of entries)
          dataTransfer.items.add(
            new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name),
          );
        globalThis.document.body.dispatchEvent(
          new globalThis.DragEvent("drop", { dataTransfer, bubbles: true }),
        );
        return globalThis.document.getElementById("yield").textContent;
      },
      Object.entries(files).map(([name, content]) => [
        name,
        Buffer.from(content).toString("base64"),
      ]),
    );
  const saved = async (name) => {
    const [download] = await Promise.all([page.waitForEvent("download"), click(name)]);
    return read(await download.path());
  };
  const byCommand = async (more, cwd = folder, id = "command") =>
    run(
      "sh",
      [
        "-c",
        `${(await text(id)).replace("leslie-harvest", `"${process.execPath}" "${MAIN}"`)} ${more}`,
      ],
      cwd,
    );

  /** Takes the curve's starting values as the user's own. */
  const accept = async () => {
    await click("These are my values");
    await certified();
  };
  const picture = (name) => page.$eval(`#${name}-figure`, (canvas) => canvas.toDataURL());
  /** No state of the page may fail axe-core, or name a flag outside its commands. */
  const expectUsable = async () => {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate("axe.run()");
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    let words = await page.innerText("body");
    for (const command of await page.locator("code").allInnerTexts())
      words = words.replace(command, "");
    expect(words).not.toMatch(/--[a-z]/);
  };

  it("opens on a certified example, with its best rule and five figures", async () => {
    await certified();
    expect([await text("verdict"), await text("yield")]).toEqual(["Certified", "2340.073"]);
    expect(await text("rule")).toContain("every age from 11 on, for 91.1% of the best yield");
    expect(await page.locator("canvas:visible").count()).toBe(5);
  });

  it("shows the values of the mark under the pointer", async () => {
    const figure = page.locator("#yield-figure");
    // The optimum is the only orange mark above the legend.
    const [x, y] = await figure.evaluate((canvas) => {
      const { width, height, clientWidth } = canvas;
      const copy = new globalThis.OffscreenCanvas(width, height).getContext("2d");
      copy.drawImage(canvas, 0, 0);
      const { data } = copy.getImageData(0, 0, width, height);
      const top = data.findIndex((red, k) => k % 4 === 0 && red > data[k + 2] + 150) / 4;
      return [top % width, top / width].map((place) => (place * clientWidth) / width);
    });
    await figure.hover({ position: { x, y: y + 4 } });
    expect(await page.locator(".hint:visible").textContent()).toBe(
      "spawning stock: 6.7429\nbest yield: 2340.1\noptimum",
    );
    await page.hover("h1");
    expect(await page.locator(".hint:visible").count()).toBe(0);
  });

  it.each(["Deer", "Palms", "Fish"])(
    "gives for the example %s what its command gives",
    async (name) => {
      await click(name);
      await certified();
      expect(await text("warnings")).toBe("");
      expect(await saved("Save the answer")).toBe(
        (await byCommand("--json", `${ROOT}/examples`)).stdout,
      );
      await expectUsable();
    },
  );

  it("calls a made-up curve an illustration, and keeps what was typed through a change of curve", async () => {
    const illustrated = () =>
      page.waitForSelector("[data-status=illustration] #figures:not(:disabled)");
    await drop({ "herd.csv": read("examples/upland-deer.csv") });
    await stopped();
    await expectUsable();
    await click("Set the curve by its steepness");
    await page.fill("#steepness", "0.65");
    await illustrated();
    expect(await page.innerText("body")).not.toMatch(/certified/i);
    expect(await page.locator("mark:visible").count()).toBe(1);
    await expectUsable();
    await page.selectOption("#curve", "ricker steepness");
    await illustrated();
    expect(await page.inputValue("#steepness")).toBe("0.65");
    await page.fill("#unfishedRecruits", "321");
    await certified();
    await page.selectOption("#curve", "power");
    await illustrated();
    await page.selectOption("#curve", "beverton-holt steepness");
    await certified();
    expect(await text("command")).toContain("--steepness 0.65 --unfished-recruits 321");
  });

  it("limits the harvest by its fields and by a warning's button, and shows each cost", async () => {
    const deer = read("examples/upland-deer.csv");
    await drop({ "herd.csv": deer });
    await page.selectOption("#curve", "carrying capacity");
    await page.fill("#carryingCapacity", "800");
    await page.click("#more summary");
    await page.fill("#value", "1");
    await certified();
    await expectUsable();
    const free = await text("yield");
    expect(await text("verdict-detail")).toBe(`${free} a year, but see 3 warnings`);
    await click(/^Limit that group's harvest/);
    await click(/^Undo "Limit that group's harvest/);
    await certified();
    expect([await text("yield"), await text("answers")]).toEqual([free, ""]);
    await click("Limit that group's harvest");
    await click("Spare the young");
    expect(await page.getAttribute("#harvestFrom", "placeholder")).toBe("such as 1");
    await page.keyboard.type("2");
    await page.fill("#minStock", "95%");
    await certified();
    expect(await page.getByLabel("Greatest rate for stag alone").inputValue()).toBe("0.3");
    expect(await page.locator(".cost").allTextContents()).toEqual(
      new Array(3).fill(expect.stringMatching(/^It costs [\d.]+, or /)),
    );
    expect(await saved("Save the answer")).toBe(
      (await byCommand("--json", scratch({ "herd.csv": deer }))).stdout,
    );
    await page.fill("#minStock", "120%");
    await stopped();
    expect(await text("question")).toMatch(/^floor: no steady state/);
    expect(await text("maxRate-cost")).toBe("");
  });

  it("takes the offspring of a matrix from a second file", async () => {
    await drop({ "survivors.csv": read("examples/forest-palm-matU.csv") });
    await stopped();
    await page.$eval("#more", (details) => (details.open = true));
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), click("(matF)")]);
    await chooser.setFiles(`${ROOT}/examples/forest-palm-matF.csv`);
    await click("give a capacity alone");
    await accept();
    expect(await text("command")).toContain("survivors.csv --mat-f forest-palm-matF.csv");
    await click("Undo reading the offspring from forest-palm-matF.csv");
    await stopped();
  });

  it("asks where the command would stop, follows a slider, and saves what the command gives", async () => {
    expect(await drop({ "my fish.csv": TABLE })).toBe("");
    await stopped();
    expect(cli(["solve", "my fish.csv"], folder).stderr).toContain(
      await page.locator("#question p").textContent(),
    );
    await click("Keep the survivors in the last age");
    await click("Set the curve by its steepness");
    await accept();
    expect(
      await page.$$eval("#preview select", (lists) => lists.map(({ value }) => value)),
    ).toEqual(["age", "mortality", "fecundity", "weight"]);
    const before = [await text("yield"), await picture("curve")];
    await page.focus("#steepness-slider");
    for (let press = 0; press < 3; press++) await page.keyboard.press("PageDown");
    await certified();
    expect(+(await text("yield"))).toBeLessThan(+before[0]);
    expect(await picture("curve")).not.toBe(before[1]);
    expect(await text("command")).toContain(
      `'my fish.csv' --recruitment beverton-holt --steepness ${await page.inputValue("#steepness")}`,
    );
    expect(await saved("Save the answer")).toBe((await byCommand("--json")).stdout);
    expect(await saved("Save the CSV")).toBe((await byCommand("--csv -")).stdout);
    expect(JSON.parse(await saved("Save the model")).groups[0].plusGroupSurvival).toBeCloseTo(
      Math.exp(-0.3),
      15,
    );
    expect(await saved("Save SVG: Yield by spawning stock")).toMatch(/^<svg[^]*spawning stock/);
  });

  it("solves every curve of the list as the command does", async () => {
    for (const value of (
      await page.$$eval("#curve option", (options) => options.map((option) => option.value))
    ).slice(1)) {
      await page.selectOption("#curve", value);
      await solved();
      expect(await text("yield"), value).toBe(
        String(Number((await byCommand("--json")).json().objective.toPrecision(7))),
      );
    }
  });

  it("keeps no result for a value that is wrong, and lets a column be read otherwise", async () => {
    await page.selectOption("#curve", "ricker");
    await page.fill("#capacity", "many");
    await stopped();
    expect([await text("yield"), await page.isVisible("#result")]).toEqual(["", false]);
    expect(await text("question")).toContain('"many" is not a number');
    await page.fill("#capacity", "100");
    await page.selectOption("#column-3", "ignored");
    await solved();
    expect([await text("unit"), await text("command")]).toEqual([
      "individuals a year",
      expect.stringContaining("--ignore-column weight"),
    ]);
  });

  it("takes a pasted matrix by keyboard alone", async () => {
    await page.focus("#pasted");
    await page.keyboard.insertText("0.2\t0\t5\n0.5\t0.25\t0\n0\t0.375\t0.75");
    for (const label of [
      "Read it as the share that stays",
      "If fecundity counts offspring, give a capacity alone",
    ]) {
      await page.getByRole("button", { name: label }).waitFor();
      while ((await page.evaluate("document.activeElement.textContent")) !== label)
        await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
    }
    await solved();
    const cwd = scratch({ "pasted.txt": await saved("Save the input") });
    expect((await byCommand("", cwd)).stdout).toContain((await text("yield")).slice(0, 5));
  });

  it("asks for a matrix's offspring and its recruit class in fields", async () => {
    await drop({ "clonal.csv": "0,3,6\n0.5,0,0.75\n0,0.5,0.5\n" });
    await click("Name the entries that are offspring");
    await page.keyboard.insertText("1:2-3,2:3");
    await click("Name the one class whose offspring pass through the curve");
    await page.keyboard.insertText("1");
    await click("give a capacity alone");
    await solved();
    expect(await text("notes")).toContain("recruits enter class 1");
  });

  it("undoes a confirmed reading, and a remedy's curve without accepting a made-up number", async () => {
    await drop({ "two.csv": "0,3\n0.5,0.5\n" });
    await click("Give the size of the unharvested population");
    await click("Confirm that reading");
    await solved();
    expect(await text("warnings")).not.toContain("Confirm");
    await click('Undo "Confirm that reading"');
    await solved();
    expect(await text("warnings")).toContain("Confirm");
    await Promise.all([page.waitForEvent("filechooser"), click("Give matU here")]);

    await drop({ "lx.csv": "age,lx,mx\n1,0.8,0\n2,0.4,6\n3,0,0\n" });
    await click("Give the size of the unharvested population");
    await click("Let only that share reach it");
    await click('Undo "Let only that share reach it"');
    await solved();
    expect([await page.inputValue("#curve"), await text("verdict")]).toEqual([
      "carrying capacity",
      "Illustration only",
    ]);
  });

  it("asks which of two files is matU, if their names do not say", async () => {
    const [matU, matF] = ["U", "F"].map((letter) => read(`examples/forest-palm-mat${letter}.csv`));
    await drop({ "births.csv": matF, "survivors.csv": matU });
    await click("Read survivors.csv as matU, and births.csv as matF");
    await click("Give the size of the unharvested population");
    await solved();
    expect(await text("command")).toContain("survivors.csv --mat-f births.csv");
  });

  it("reads a decimal comma as its button says", async () => {
    await drop({ "comma.csv": "age;px;mx\n1;1;0\n2;0;3,125\n" });
    await click("Read the decimal mark as a comma");
    await click("give a capacity alone");
    await solved();
    expect(await page.evaluate("document.activeElement.id")).toBe("capacity");
    expect(JSON.parse(await saved("Save the model")).groups[0].fecundity).toEqual([0, 3.125]);
  });

  it("clears the field of an option that would be ignored, and opens one that is asked for", async () => {
    await drop({ "no deaths.csv": "age,mx\n1,0\n2+,3\n" });
    await click("Give one mortality for all ages");
    await page.keyboard.type("0.3");
    await click("Set the curve by its steepness");
    await solved();
    await page.fill("#years", "2019");
    await stopped();
    expect(await page.locator("#question button").allTextContents()).toEqual(["Remove it"]);
    await click("Remove it");
    await solved();
    expect([await page.inputValue("#years"), await page.inputValue("#mortality")]).toEqual([
      "",
      "0.3",
    ]);
  });

  it("shows that a result is not certified, if the worker says so", async () => {
    const doubted = await page.context().newPage();
    await doubted.addInitScript(() => {
      const { prototype } = globalThis.MessageEvent;
      const { get } = Object.getOwnPropertyDescriptor(prototype, "data");
      Object.defineProperty(prototype, "data", {
        get() {
          return { ...get.call(this), isCertified: false };
        },
      });
    });
    await doubted.goto(`file://${folder}/page.html`);
    await doubted.waitForSelector("#result:not([hidden])");
    expect([
      await doubted.textContent("#verdict"),
      await doubted.getAttribute("body", "data-status"),
    ]).toEqual(["Not certified", "uncertified"]);
    await doubted.close();
  });

  it("takes a workbook, an old code page, Lowestoft files and a gzipped report", async () => {
    const rows = TABLE.replace("3,0.3", "3+,0.3")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    await drop({
      "two.xlsx": await writeWorkbook(
        ["north", "south sea"].map((sheet) => ({ sheet, data: rows })),
      ).toBuffer(),
    });
    await click('Read the sheet "south sea"');
    const russian = iconv.encode(
      "пол;возраст;M;mx\nсамки;1;0,2;0\nсамки;2+;0,2;3\n",
      "windows-1251",
    );
    for (const [files, expected] of [
      [undefined, "group 1"],
      [{ "ru.csv": russian }, "самки"],
      [STOCK, "stock"],
    ]) {
      if (files) await drop(files);
      await click("Set the curve by its steepness");
      await solved();
      expect(await text("harvest")).toContain(expected);
    }
    await drop({ "Report.sso.gz": gzipSync(report()) });
    await certified();
    const { msy } = (
      await byCommand("--json", scratch({ "Report.sso.gz": gzipSync(report()) }), "fishery-command")
    ).json();
    expect(await text("other-yields")).toContain(`MSY: ${Number(msy.yield.toPrecision(7))}`);
    expect(await page.locator("canvas:visible").count()).toBe(7);
    await expectUsable();
    await page.fill("#minStock", "50%");
    await page.selectOption("#curve", "ricker steepness");
    await accept();
    const cwd = scratch({ "model-with-new-curve.json": await saved("Save the model") });
    expect(await text("verdict-detail")).toContain("another curve");
    expect(await page.getAttribute("#table-fields", "hidden")).toBe("");
    expect((await byCommand("--json", cwd)).json().objective).toBeCloseTo(
      +(await text("yield")),
      3,
    );
  });

  it("starts afresh with another pasted text, and keeps the answers through an edit", async () => {
    const paste = async () => {
      await click("Keep the survivors in the last age");
      await click("Set the curve by its steepness");
      await solved();
    };
    await page.fill("#pasted", TABLE);
    await paste();
    await page.press("#pasted", "Control+End");
    await page.keyboard.insertText("4,0.3,4,4\n");
    await solved();
    await page.keyboard.press("Control+z");
    await solved();
    await drop({ "pasted.txt": TABLE });
    await paste();
    await page.focus("#pasted");
    await page.keyboard.insertText(TABLE);
    await paste();
    await page.fill("#pasted", "");
    await page.keyboard.insertText(TABLE);
    await paste();
    await page
      .getByRole("button", { name: "Undo keeping the last age's survivors" })
      .press("Enter");
    expect(await page.evaluate("document.activeElement.id")).toBe("outcome");
    await page.fill("#pasted", read("examples/petrale-sole.json"));
    await certified();
    expect(await text("yield")).toBe("2340.073");
    await click("Fish");
    expect(await page.inputValue("#pasted")).toBe("");
  });

  it.each([
    ["a model file", read("examples/paper-1a.json")],
    ["a report", report()],
  ])("uses a curve that was chosen before the text turned out to be %s", async (_, content) => {
    await page.fill("#pasted", content.slice(1));
    await page.selectOption("#curve", "beverton-holt steepness");
    await page.press("#pasted", "Control+Home");
    await page.keyboard.insertText(content[0]);
    await solved();
    expect(JSON.parse(await saved("Save the model")).groups[0].recruitment.steepness).toBe(0.8);
  });

  it("keeps a file's names as text, and fits a phone", async () => {
    const name = '<img src=x onerror="alert(1)"></script>&' + "W".repeat(80);
    const { groups } = generateSized("life-history", { groups: 2, ages: 5 }, 1, 1);
    await page.setViewportSize({ width: 340, height: 700 });
    await drop({
      "<b>.json": JSON.stringify({ groups: groups.map((group) => ({ ...group, name })) }),
    });
    await certified();
    expect([await text("harvest"), await text("source")]).toEqual([
      expect.stringContaining(name),
      "<b>.json",
    ]);
    await expectUsable();
    await page.evaluate("scrollTo(0, 1e5)");
    expect(
      await page.evaluate(
        "[document.documentElement.scrollWidth, document.getElementById('status').getBoundingClientRect().top]",
      ),
    ).toEqual([340, 0]);
  });

  it("gives a bad file the terminal's message, and goes on to another file while a large one is read", async () => {
    const bad = TABLE.replace("0.3,2", "0.3,x");
    await drop({
      "large.json": JSON.stringify(
        generateSized("life-history", { groups: 1500, ages: 100 }, 1, 1),
      ),
    });
    expect(await text("verdict")).toBe("Solving…");
    await drop({ "bad.csv": bad.replace("3,0.3", "3+,0.3") });
    await stopped();
    expect(
      cli(["solve", "bad.csv"], scratch({ "bad.csv": bad.replace("3,0.3", "3+,0.3") })).stderr,
    ).toBe(`error: bad.csv: ${await page.locator("#question p").textContent()}\n`);
    expect(await text("yield")).toBe("");
  });
});
