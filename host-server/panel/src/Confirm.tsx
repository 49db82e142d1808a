import type { ReactElement } from "react";
import { Dialog } from "./Dialog";
import { useHost } from "./host/store";

/** Shows the open question, if there is one. Closing it is the answer "no". */
export function Confirm(): ReactElement | null {
  const question = useHost((state) => state.question);
  if (!question) {
    return null;
  }
  const answer = (choice: string | null): void => {
    useHost.setState({ question: null });
    question.answer(choice);
  };
  return (
    <Dialog title={question.text} small onClose={() => answer(null)}>
      {question.initial === undefined ? (
        <div className="choices">
          {question.choices.map((choice, index) => (
            <button type="button" key={choice} className={index === 0 ? "primary" : ""} onClick={() => answer(choice)}>
              {choice}
            </button>
          ))}
        </div>
      ) : (
        <form
          className="row"
          onSubmit={(event) => {
            event.preventDefault();
            answer(String(new FormData(event.currentTarget).get("text")).trim());
          }}
        >
          <input name="text" aria-label="Name" defaultValue={question.initial} data-focus required autoComplete="off" />
          <button type="submit" className="primary">
            {question.choices[0]}
          </button>
        </form>
      )}
    </Dialog>
  );
}
