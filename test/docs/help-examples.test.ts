import { expect, test } from "vitest";
import { givenVariables } from "../support/example-variables.ts";
import { helpExamples, typeErrorsOf } from "../support/help-examples.ts";

const WRONG = [
  { place: "a misspelt method", code: 'df.groupBy("Store").cuont();' },
  { place: "a wrong argument", code: 'df.limit("five");' },
  { place: "an unknown variable", code: "nobody.show();" },
].map((example) => ({ ...example, given: givenVariables("", "") }));

test("every example in the help passes the type checker, and a wrong one does not", () => {
  const examples = helpExamples();
  expect(examples.length).toBeGreaterThan(800);

  const errors = typeErrorsOf([...examples, ...WRONG]);
  const isPlanted = (error) => WRONG.some(({ place }) => error.startsWith(place));
  expect(errors.filter((error) => !isPlanted(error))).toEqual([]);
  expect(errors).toHaveLength(WRONG.length);
});
