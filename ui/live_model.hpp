#pragma once

#include <QStringList>
#include <map>
#include <string>
#include <vector>

#include "ui/handset_model.hpp"

namespace talkaround::ui {

/// A real radio: its groups, and how its medium is doing.
class LiveModel : public talkaround::ui::HandsetModel {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The program makes the model")
    Q_PROPERTY(QStringList groups MEMBER groups_ CONSTANT)
    Q_PROPERTY(Link link MEMBER link_ NOTIFY mediumChanged)
    Q_PROPERTY(QString linkDetail MEMBER link_detail_ NOTIFY mediumChanged)
    Q_PROPERTY(QString faults READ faults NOTIFY mediumChanged)
    Q_PROPERTY(QString saveFailure MEMBER save_failure_ NOTIFY mediumChanged)

public:
    enum class Link { Starting, Up, ReceiveOnly, Down };
    Q_ENUM(Link)

    /// The first group starts selected.
    LiveModel(const std::string& name, const std::vector<std::string>& groups);

    void show(const Event& event);

    Q_INVOKABLE void select(const QString& group) { Q_EMIT commanded(command::Select{group.toStdString()}); }

    RadioModel* radio() const override { return radio_; }
    QString screen() const override { return QStringLiteral("LiveScreen"); }

    /// Each kind that there has been, with its count.
    QString faults() const;

Q_SIGNALS:
    void mediumChanged();

private:
    RadioModel* radio_;
    QStringList groups_;
    Link link_ = Link::Starting;
    QString link_detail_;
    QString save_failure_;
    std::map<MediumFaultKind, qint64> faults_;
};

}  // namespace talkaround::ui
