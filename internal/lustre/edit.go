package lustre

import "github.com/lustrace/lustrace/internal/lustre/instance"

// Tree returns the checked tree with its instances. The caller must not change it.
func (m *Model) Tree() *instance.Tree { return m.tree }

// Edited loads another text of the same file, with the same main node.
func (m *Model) Edited(text []byte) (*Model, error) { return Load(m.Source().Name, text, m.Main()) }
