/** What is wrong with a step; or, if it is not `certain`, what could not be shown right. */
export class Objection {
  constructor(
    readonly message: string,
    readonly certain: boolean = true,
  ) {}
}
