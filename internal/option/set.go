package option

import (
	"maps"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// Set holds the options that were given. It never changes, and the zero value
// means the defaults.
type Set struct{ given map[*Spec]value }

// Has reports whether an option was given.
func (s Set) Has(o *Spec) bool { return s.given[o] != nil }

func (s Set) value(o *Spec) value {
	if v := s.given[o]; v != nil {
		return v
	}
	return o.standard
}

// with takes nil to leave the option out.
func (s Set) with(o *Spec, v value) Set {
	given := map[*Spec]value{}
	maps.Copy(given, s.given)
	given[o] = v
	return Set{given}
}

// Parse returns a copy of the set with a value as a flag writes it.
func (s Set) Parse(o *Spec, text string) (Set, error) {
	v, err := s.value(o).parse(text)
	if err != nil {
		return s, err
	}
	return s.with(o, v), nil
}

// Sources returns what the set says about the input.
func (s Set) Sources() model.Sources {
	sources, _ := s.apply()
	return sources
}

// Solver returns what the set says about the search.
func (s Set) Solver() algorithms.Options {
	_, solver := s.apply()
	return solver
}

func (s Set) apply() (sources model.Sources, solver algorithms.Options) {
	for _, o := range declared {
		s.value(o).apply(&sources, &solver)
	}
	return sources, solver
}

// Places returns the options that name a table or a path.
func Places() (places []*Option[string]) {
	for _, o := range declared {
		if o.Place {
			places = append(places, o.standard.(typed[string]).option)
		}
	}
	return places
}

// Without returns a copy of the set in which an option is not given.
func (s Set) Without(o *Spec) Set { return s.with(o, nil) }

// locating returns a place and the options that stand in for it.
func locating(place *Spec) []*Spec {
	if place.Replaces != nil {
		place = place.Replaces
	}
	all := []*Spec{place}
	for _, o := range declared {
		if o.Replaces == place {
			all = append(all, o)
		}
	}
	return all
}

// Inherit returns a copy of the set with each option of the input that it leaves
// out taken from an earlier run. The names of columns go with their source.
func (s Set) Inherit(old Set) Set {
	own := s
	for _, o := range declared {
		inherits := o.Group == InputGroup && o.Scope != CommandOnly && !o.Asks
		for _, rival := range locating(o) {
			inherits = inherits && !own.Has(rival)
		}
		if len(o.Describes) > 0 {
			for _, source := range locating(o.Describes[0]) {
				inherits = inherits && string(s.value(source).encode()) == string(old.value(source).encode())
			}
		}
		if inherits {
			s = s.with(o, old.given[o])
		}
	}
	return s
}

// ReadsPlainly reports whether a place's rows come from the table of its own
// name, with no option that changes how they are read.
func (s Set) ReadsPlainly(place *Option[string]) bool {
	for o, v := range s.given {
		for _, described := range append([]*Spec{o.Replaces}, o.Describes...) {
			if v != nil && described == place.Spec {
				return false
			}
		}
	}
	return place.In(s) == "" || place.In(s) == place.Name
}
