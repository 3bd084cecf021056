from combgen._cursor.pruner import Rule

class StepperRule(Rule):
    def __init__(self, stepper: object) -> None: ...
