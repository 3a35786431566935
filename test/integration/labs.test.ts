import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { kindlab } from "../support/command-line.ts";
import { openBrowser } from "../support/components.ts";
import { gradedClass, studentWith } from "../support/graded-class.ts";
import { expectFairGrading } from "../support/labs.ts";
import { screenshot } from "../support/screenshots.ts";

test("the sample lab passes a differently right submission, and a wrong one is told why it failed", async () => {
  const out = await expectFairGrading("five-mistakes", (student) => ["different", "wrong"].includes(student));
  const feedback = readFileSync(join(out, "feedback/wrong.html"), "utf8");
  expect(feedback).toMatch(/wrong: 2 of 12 points.*should be 540.*has seen the test rows.*lost-rows/s);
  expect(feedback).not.toMatch(/isFittedOn|semi|1 point for/);
});

test("a teacher marks one question in a browser, by keyboard", async (context) => {
  const browser = await openBrowser(context);
  const lab = gradedClass();
  await lab.grade("ann", "bob", "cy");
  await lab.type("cy", "essay", { mark: "1" });
  await lab.grade(studentWith("cy", { essay: "<b>Now</b> I see." }));
  const marking = kindlab(["mark", lab.folder, "--serve"]);
  onTestFinished(() => marking.child.kill());
  const [address] = /http\S+/.exec(String(await once(marking.child.stdout, "data")));
  expect((await fetch(new URL("/", address))).status).toBe(401);

  const page = await browser.newPage();
  const state = (student) =>
    expect.poll(() => page.getByLabel(student).getByRole("status").innerText(), { timeout: 30_000 });
  await page.goto(address);
  await page.getByRole("link", { name: "Mark them" }).click();
  await page.getByText("<b>Now</b> I see.").waitFor();
  await page.getByLabel("ann").getByLabel("Mark").focus();
  await page.keyboard.type("4");
  await page.keyboard.press("Tab");
  await page.keyboard.type("Clear.");
  await page.keyboard.press("Control+Enter");
  await page.keyboard.type("9\n");
  await state("ann").toBe("Saved");
  await state("bob").toContain("out of range");
  await state("cy").toContain("has changed");
  await screenshot(page, "marking");
  await page.getByRole("button", { name: "Keep the mark" }).click();
  await state("cy").toBe("Saved");
  expect(lab.read("feedback/ann.html")).toMatch(/ann: 6 of 7 points.*Clear\./s);

  await page.reload();
  expect(await page.getByLabel("bob").getByLabel("Mark").inputValue()).toBe("9");
  marking.child.kill("SIGINT");
  expect(await marking).toMatchObject({ code: 1, stderr: expect.stringContaining('bob, essay: The mark "9"') });
  await page.getByLabel("bob").getByLabel("Mark").fill("3");
  await state("bob").toContain("Not saved");
});
