package report_test

import (
	"context"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/report"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/output/text"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/sim/online"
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
	s.Pictures = pictures(dir, result.Problem)
	for _, row := range result.Rows {
		var swept []any
		for _, f := range row.Swept {
			swept = append(swept, f.Value)
		}
		r := report.Row{Point: row.Point, Swept: swept, Summary: row.Summary, Exact: row.Exact != nil && *row.Exact}
		for i, f := range row.Figures {
			r.Figures = append(r.Figures, report.Figure{Mean: f.Value.(float64), Low: row.FiguresLow[i], High: row.FiguresHigh[i]})
		}
		s.Rows = append(s.Rows, r)
		s.Table[0].Cells = append(s.Table[0].Cells, row.Policy)
	}
	return s, nil
}

// pictures is for a study without a sweep or an adversary. The tests of experiments.Report have the others.
func pictures(dir, problem string) report.Pictures {
	return func(_, replication int, _ string) (online.Picture, []string, error) {
		study, _ := store.ReadStudy(dir)
		entry, _ := catalogue.Find(problem)
		if entry.Problem.Picture == nil || len(study.Swept) > 0 {
			return online.Picture{}, nil, nil
		}
		scenario, _ := config.ParseJSON(study.Scenario, config.Origin{Dir: dir})
		loader := &point.Loader{Entry: entry, Env: &input.Env{Note: func(string) {}}}
		return loader.Picture(scenario, replication, nil)
	}
}
