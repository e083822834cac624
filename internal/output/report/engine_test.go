package report_test

import (
	"context"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/output/report"
	"github.com/hindsight/hindsight/internal/output/text"
)

func init() {
	report.RunScenario = runScenario
	report.Summarize = summarize
}

func runScenario(ctx context.Context, file, out string, trace int) error {
	s, err := experiments.Load(file)
	if err != nil {
		return err
	}
	_, err = experiments.Run(ctx, s, experiments.Options{Out: out, Trace: trace})
	return err
}

func summarize(dir string) (report.Summary, error) {
	result, err := experiments.Summarize(dir)
	if err != nil {
		return report.Summary{}, err
	}
	s := report.Summary{Done: result.Done, Total: result.Total, Table: []text.Column{{Title: "policy"}}}
	for _, row := range result.Rows {
		var swept []any
		for _, f := range row.Swept {
			swept = append(swept, f.Value)
		}
		s.Rows = append(s.Rows, report.Row{Point: row.Point, Swept: swept, Summary: row.Summary})
		s.Table[0].Cells = append(s.Table[0].Cells, row.Policy)
	}
	return s, nil
}
